use super::*;
use crate::random::scramble;
use crate::scene::{Falloff, Separation};

pub(super) fn separation(me: &Me, p: &Separation) -> Steering {
    if let Some(sums) = &me.neighbours.sums {
        return me.accelerate(sums.push);
    }
    let (mut push, mut coincident, mut partner) = (Vec3::ZERO, 0.0, None);
    for other in me.sees(p.sight) {
        if is_zero(other.offset) {
            coincident += 1.0;
            partner = partner.max(Some((scramble(other.id), other.id)));
            continue;
        }
        let size = match p.falloff {
            Falloff::Inverse => p.strength / other.distance,
            Falloff::InverseSquare => p.strength / other.distance.powi(2),
            Falloff::Linear => me.max_acceleration * (p.radius - other.distance) / p.radius,
        };
        push -= other.offset * (size.min(me.max_acceleration) / other.distance);
    }
    if let Some((_, id)) = partner.filter(|_| p.strength > 0.0 || p.falloff == Falloff::Linear) {
        push += me.separation_direction(id) * coincident * me.max_acceleration;
    }
    me.accelerate(push * me.neighbours.stride as f32)
}
