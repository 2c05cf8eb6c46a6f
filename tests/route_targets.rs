//! Routes to blocked goals, to a group's nearest member and to slots.
