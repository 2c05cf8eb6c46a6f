//! Whole apps with no window, on the best adapter.

#[allow(dead_code, reason = "the tests bring their own app")]
#[path = "../../examples/click_to_send.rs"]
mod click_to_send;
#[allow(dead_code, reason = "the tests bring their own app")]
#[path = "../../examples/flock.rs"]
mod flock;

mod harness;
mod pictures;
mod scenes;
mod ties;
