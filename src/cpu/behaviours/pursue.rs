use super::*;
use crate::cpu::targets::Found;
use crate::scene::{Estimate, Pursue};

/// The way to where the target will be when I could have reached the place where it is now.
pub(super) fn foreseen(me: &Me, aim: Found, estimate: Estimate, max_prediction: f32) -> Vec3 {
    let speed = match estimate {
        Estimate::Speed => me.velocity.length(),
        Estimate::MaxSpeed => me.max_speed,
    };
    aim.offset + aim.velocity * (aim.offset.length() / speed.max(1e-12)).min(max_prediction)
}

pub(super) fn pursue(me: &Me, p: &Pursue) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    let offset = foreseen(me, aim, p.estimate, p.max_prediction);
    me.note_place(offset);
    me.head_along(offset, p.model, p.time_to_target)
}
