use super::*;
use crate::geometry::obstacles::Piece;
use crate::scene::{Hide, Model};

/// The spot on the line from the threat through the piece's middle, `room` past all of the piece.
/// The piece, the threat and the spot are measured from the agent.
fn spot_behind(piece: Piece, threat: Vec3, room: f32) -> Vec3 {
    let (middle, half) = (0.5 * (piece.a + piece.b), 0.5 * (piece.b - piece.a));
    if piece.is_box() {
        let away = unit_or(middle - threat, Vec3::X);
        return middle + away * (half.dot(away.abs()) + piece.radius + room);
    }
    let away = unit_or((middle - threat).with_z(0.0), Vec3::X);
    middle.with_z(0.0) + away * (half.dot(away).abs() + piece.radius + room)
}

pub(super) fn hide(me: &Me, p: &Hide) -> Steering {
    let Some(threat) = me.find(&p.target) else { return Steering::NONE };
    let mut best: Option<Vec3> = None;
    me.plan.obstacles.within(me.position, p.range, &me.search_budget, |piece, _| {
        // Behind a polygon's edge that faces the threat is the polygon itself.
        let exposed =
            piece.kind == Piece::EDGE && (piece.b - piece.a).cross(threat.offset - piece.a).z > 0.0;
        let spot = spot_behind(piece, threat.offset, me.radius + p.distance);
        if !exposed && best.is_none_or(|best| spot.length() < best.length()) {
            best = Some(spot);
        }
    });
    let Some(spot) = best else {
        return me.head_along(-threat.offset, Model::Velocity, p.time_to_target);
    };
    let (target_radius, time_to_target) = (0.1 * me.radius, p.time_to_target);
    me.arrive_at(spot, Vec3::ZERO, Approach { target_radius, slow_radius: None, time_to_target })
}
