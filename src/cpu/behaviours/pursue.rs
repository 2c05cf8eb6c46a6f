use super::*;
use crate::cpu::targets::Found;
use crate::scene::{Estimate, Pursue};

/// The offset to where the target will be after the time that the agent needs to reach the target's
/// present position.
pub(super) fn predicted_offset(
    me: &Me,
    aim: Found,
    estimate: Estimate,
    max_prediction: f32,
) -> Vec3 {
    let speed = match estimate {
        Estimate::Speed => me.velocity.length(),
        Estimate::MaxSpeed => me.max_speed,
    };
    let apart = aim.offset.length();
    let predicted = aim.offset + aim.velocity * (apart / speed.max(1e-12)).min(max_prediction);
    // A target that comes straight on at the agent's speed is predicted to be right here, and
    // rounding alone would give the direction.
    if predicted.length() < 0.01 * apart { aim.offset } else { predicted }
}

pub(super) fn pursue(me: &Me, p: &Pursue) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    let offset = predicted_offset(me, aim, p.estimate, p.max_prediction);
    me.record_intent_place(offset);
    me.head_along(offset, p.model, p.time_to_target)
}
