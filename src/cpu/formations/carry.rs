//! Puts the members of fixed formations where their slots will be, whatever they steered for.

use super::*;
use crate::cpu::{motors::solid::moved_by, targets::Found};

pub(in crate::cpu) fn carry(me: &Me, slot: Found) -> Agent {
    // This move replaces the motor's, and so does any contact.
    me.end_pass();
    me.touched.set(false);
    let moved = moved_by(me, slot.offset + slot.velocity * me.dt, slot.velocity);
    let (position, velocity) = (moved.position.into(), moved.velocity.into());
    Agent {
        id: me.id,
        group: me.group,
        position,
        velocity,
        orientation: slot.orientation,
        rotation: 0.0,
    }
}
