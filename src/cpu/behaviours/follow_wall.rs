use super::*;
use crate::scene::{FollowWall, Model, WallSide};

pub(super) fn follow_wall(me: &Me, p: &FollowWall) -> Steering {
    let nearest = |center, reach| me.plan.obstacles.nearest(center, reach, &me.search_budget);
    let wanted = me.radius + p.distance;
    let Some(beside) = nearest(me.position, wanted + p.range) else { return Steering::NONE };
    me.trace(move |trace| {
        let point = me.position - beside.normal * beside.distance;
        trace.probe(me.position, point, 0.0, Some((point, beside.normal)))
    });
    let course = if me.is_moving(me.velocity) { unit(me.velocity) } else { me.forward };
    let on_left = match p.side {
        WallSide::Either => Vec3::Z.cross(beside.normal).dot(course) > 0.02,
        side => side == WallSide::Left,
    };
    let axis = if on_left { Vec3::Z } else { Vec3::NEG_Z };

    // The point ahead is nearer than the nearest surface, so it cannot lie beyond a wall.
    let lead = (me.max_speed * p.look_ahead).max(1e-3);
    let ahead = axis.cross(beside.normal) * lead.min(0.9 * beside.distance.max(0.0));
    let next = nearest(me.position + ahead, beside.distance.abs() + 2.0 * lead);
    let toward = next.map_or(Vec3::ZERO, |next| {
        axis.cross(next.normal) * lead + next.normal * (wanted - next.distance)
    });
    me.head_along(toward, Model::Velocity, p.time_to_target)
}
