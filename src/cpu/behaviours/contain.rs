use super::*;
use crate::scene::{Contain, Model, Region, Vector};

/// From the point `ahead` of the agent to the nearest place where it fits in the region.
fn offset_to_inside(me: &Me, p: &Contain, ahead: Vec3) -> Vec3 {
    let room = me.radius + p.margin;
    let into_box = |low: Vec3, high: Vec3| {
        let place = ahead - me.offset_to(0.5 * (low + high));
        let half = (0.5 * (high - low) - room).max(Vec3::ZERO);
        place.clamp(-half, half) - place
    };
    let from = |center: Vector| ahead - me.offset_to(center.get());
    let into_shell = |place: Vec3, least: f32, most: f32| {
        unit_or(place, Vec3::X) * (place.length().clamp(least, most.max(least)) - place.length())
    };
    match &p.region {
        None => into_box(me.plan.space.origin, me.plan.space.origin + me.plan.space.size),
        Some(Region::Box(area)) => into_box(area.min.get(), area.max.get()),
        Some(Region::Ball(ball)) => into_shell(from(ball.center), 0.0, ball.radius - room),
        Some(Region::Disc(disc)) => {
            into_shell(from(disc.center).with_z(0.0), 0.0, disc.radius - room)
        }
        Some(Region::Ring(ring)) => {
            let inner = ring.inner_radius.unwrap_or(ring.radius);
            let middle = 0.5 * (inner + ring.radius);
            let (least, most) = ((inner + room).min(middle), (ring.radius - room).max(middle));
            into_shell(from(ring.center).with_z(0.0), least, most)
        }
    }
}

pub(super) fn contain(me: &Me, p: &Contain) -> Steering {
    let mut toward = offset_to_inside(me, p, Vec3::ZERO);
    if is_zero(toward) {
        let inward = unit(offset_to_inside(me, p, me.velocity * me.look_ahead_time(p.look_ahead)));
        if is_zero(inward) {
            return Steering::NONE;
        }
        toward =
            lateral_direction(unit(me.velocity), inward, level_left_of(-inward)) + 0.5 * inward;
    }
    me.head_along(toward, Model::Velocity, p.time_to_target)
}
