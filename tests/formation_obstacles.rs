//! Formations among walls, and with avoidance.
