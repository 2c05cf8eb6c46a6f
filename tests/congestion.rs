//! Routes that know where the crowds are.
