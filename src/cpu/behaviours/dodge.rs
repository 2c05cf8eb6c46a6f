use super::*;
use crate::scene::{Dodge, Model};

pub(super) fn dodge(me: &Me, p: &Dodge) -> Steering {
    let push = |(offset, seconds): (Vec3, f32)| {
        let gap = offset.length();
        let away = if gap < 1e-3 * p.radius { me.left } else { unit(-offset) };
        away * (1.0 - gap / p.radius) / (seconds + 0.25)
    };
    let spots = me.spots_within(me.plan.weapons.dodge_grid, p.radius);
    let escape: Vec3 = spots.filter(|&(_, seconds)| seconds < p.time_horizon).map(push).sum();
    if is_zero(escape) {
        Steering::NONE
    } else {
        me.head_along(escape, Model::Velocity, p.time_to_target)
    }
}
