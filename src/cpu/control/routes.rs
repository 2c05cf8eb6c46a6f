//! The route fields in the state, after a change to the routes.

use crate::agent::State;
use crate::compile::routes::{GOAL_NODES, HALF_SOLVED, Routes, UNSOLVED, stored::*};
use std::sync::Arc;

/// Drops what the state holds of the fields that `new` does not keep.
pub(super) fn forget_stale_fields(new: &Routes, old: &Routes, state: &mut State) {
    if !old.can_change() && !new.can_change() {
        return;
    }
    let shared = Arc::make_mut(&mut state.shared);
    let mut forget = |names: &[&str]| shared.retain(|name, _| !names.contains(&name.as_str()));
    if !new.keeps_work_of(old) {
        forget(&[GOAL_NODES, TURN]);
        forget(&HALF_SOLVED);
    }
    if !new.has_links_of(old) {
        forget(&[DIRECTIONS, LENGTH_CODES, CROWDING, DELAYS]);
    }
    let words = new.field_words();
    for field in (new.moving.len()..new.fields.len()).filter(|&field| !new.keeps(old, field)) {
        let directions =
            shared.get_mut(DIRECTIONS).and_then(|all| all.chunks_mut(words).nth(field));
        if let Some(directions) = directions {
            directions.copy_from_slice(&new.directions(field as u32, UNSOLVED, 0));
        }
        // The new field knows no crowds until its turn comes.
        let codes =
            shared.get_mut(LENGTH_CODES).and_then(|all| all.chunks_mut(4 * words).nth(field));
        codes.into_iter().for_each(|codes| codes.fill(0));
    }
    if new.has_stored_state() {
        shared.insert(FINGERPRINT.into(), vec![new.fingerprint]);
    }
}
