use super::{course::*, goal::PipelineGoal};
use crate::cpu::shared::*;
use crate::geometry::obstacles::Piece;
use crate::scene::ObstacleConstraint;
use glam::BVec3;

/// Routes are clear for this share of the body's radius, and the constraint must accept them.
const BODY_SHARE: f32 = 0.98;

/// The piece that a body at `place` touches with this normal, measured from there.
fn piece_touched(me: &Me, place: Vec3, normal: Vec3, reach: f32) -> Piece {
    let (mut touched, mut least) = (Piece::rounded_box(Vec3::ZERO, Vec3::ZERO, 0.0), f32::MAX);
    let around = [-reach, reach].map(Vec3::splat);
    me.plan.obstacles.search(place, around, &me.search_budget, |piece, _| {
        let surface = piece.closest(Vec3::ZERO, me.plan.space.volume);
        let mismatch = surface.distance + reach * surface.normal.distance(normal);
        if mismatch < least {
            (touched, least) = (piece, mismatch);
        }
    });
    touched
}

/// The line that clears every corner of a piece.
fn tangent_past_piece(me: &Me, direction: Vec3, axis: Vec3, piece: Piece, room: f32) -> Tangent {
    let (corners, bits) = match piece.is_box() {
        true => (if me.plan.space.volume { 8 } else { 4 }, [1, 2, 4]),
        false => (2, [1; 3]),
    };
    let line = |corner: u32| {
        let is_high = BVec3::from(bits.map(|bit| corner & bit != 0));
        let point = me.in_space(Vec3::select(is_high, piece.b, piece.a));
        tangent_past_point(direction, axis, point, piece.radius + room)
    };
    let wider =
        |widest: Tangent, next: Tangent| if next.turn > widest.turn { next } else { widest };
    (1..corners).map(line).fold(line(0), wider)
}

/// `piece` is measured from the start of the leg.
fn detour_around_piece(
    me: &Me,
    attempt: &Attempt,
    leg: CourseLeg,
    piece: Piece,
    margin: f32,
) -> Detour {
    // A segment has no top or bottom, so the way round it is level.
    let space = me.in_space(Vec3::ONE.with_z(piece.is_box().into()));
    let nearer_side =
        || axis_away_from(0.5 * (piece.a + piece.b) * space, unit(leg.direction * space));
    let mut axis = attempt.axis.or(attempt.kept_axis).unwrap_or_else(nearer_side);
    if !piece.is_box() {
        axis = if axis.z > 0.0 { Vec3::Z } else { Vec3::NEG_Z };
    }
    let room = me.radius + margin;
    let mut line = tangent_past_piece(me, leg.direction, axis, piece, room);
    // In a gap too narrow for the margin, take the middle.
    let passing = me.position + leg.start + line.direction * line.length;
    if let Some(other) = me.plan.obstacles.nearest(passing, room, &me.search_budget) {
        let slack = margin + other.distance - me.radius;
        if other.normal.dot(axis.cross(line.direction)) < -0.5 && slack > 0.0 {
            line = tangent_past_piece(me, leg.direction, axis, piece, me.radius + 0.5 * slack);
        }
    }
    let offset = leg.start + line.direction * line.length.max(room);
    Detour { is_for_obstacle: true, offset, axis, turn: line.turn }
}

pub(crate) fn obstacle_constraint(
    me: &Me,
    p: &ObstacleConstraint,
    goal: &PipelineGoal,
    attempt: &Attempt,
    course: &Course,
) -> Option<Detour> {
    let (margin, radius) = (p.margin.unwrap_or(me.radius.max(0.05)), BODY_SHARE * me.radius);
    // During a detour the agent looks further, or backing off would make the course seem clear.
    let mut remaining = attempt.speed * p.time_horizon * attempt.kept_axis.map_or(1.0, |_| 4.0);
    for leg in course.legs() {
        if remaining <= 0.0 {
            break;
        }
        let (start, direction) = (me.position + leg.start, leg.direction);
        let length = leg.length.min(remaining);
        let hit = me.probe(Ray { start, direction, length, radius, strict: false });
        if let Some(normal) = hit.normal {
            let travelled = direction * hit.distance;
            let piece =
                piece_touched(me, start + travelled, normal, me.radius + margin).shifted(travelled);
            // No detour reaches a goal inside the piece.
            let holds =
                |at: Vec3| piece.closest(at - leg.start, me.plan.space.volume).distance < radius;
            let is_in_the_way = !goal.offset.is_some_and(holds);
            return is_in_the_way.then(|| detour_around_piece(me, attempt, leg, piece, margin));
        }
        remaining -= leg.length;
    }
    None
}
