use super::*;
use crate::scene::{Vector, VelocityMatch};

pub(super) fn velocity_match(me: &Me, p: &VelocityMatch) -> Steering {
    let of_target = || Some(me.find(p.target.as_ref()?)?.velocity);
    let wanted = p.velocity.map(Vector::get).or_else(of_target);
    wanted.map_or(Steering::NONE, |wanted| me.reach_velocity(wanted, p.time_to_target))
}
