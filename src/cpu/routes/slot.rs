//! Routes that lead members to their slots.

use crate::compile::routes::{NO_FIELD, Routes};

/// The field to the anchor of a member's squad, or `NO_FIELD`. `membership` is the x of its
/// formation field, and `shaders/routes/slot.wgsl` says what the request's row holds.
pub(super) fn squad_field(routes: &Routes, request: usize, membership: f32) -> u32 {
    let [first_field, row, ..] = routes.table[request];
    let [first_slot, slots, first_squad, routed] = routes.table[row as usize];
    let squad =
        (membership.abs() as u32).checked_sub(1).and_then(|number| match membership > 0.0 {
            true => Some(number.checked_sub(first_slot)? / slots),
            false => number.checked_sub(first_squad),
        });
    squad.filter(|&squad| squad < routed).map_or(NO_FIELD, |squad| first_field + squad)
}
