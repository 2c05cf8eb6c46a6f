use super::*;
use crate::cpu::targets::Found;
use crate::scene::{Flee, Target};

pub(super) fn threat(me: &Me, target: &Target, radius: Option<f32>) -> Option<Found> {
    me.find(target).filter(|aim| radius.is_none_or(|radius| aim.offset.length() < radius))
}

pub(super) fn flee(me: &Me, p: &Flee) -> Steering {
    let Some(aim) = threat(me, &p.target, p.radius) else { return Steering::NONE };
    me.head_along(-aim.offset, p.model, p.time_to_target)
}
