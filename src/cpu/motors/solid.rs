//! A move among obstacles: the body goes as far as it can, then slides along what it met.

use super::edges::{Move, edges};
use crate::compile::Plan;
use crate::cpu::shared::*;
use crate::scene::Edges;

/// Slides and bounces in one step. What is left of the move after them is dropped.
const MAX_MOVE_LEGS: u32 = 5;

/// The vector without its components into the surface just hit and the two hit before.
fn slide_along(vector: Vec3, normal: Vec3, last: Vec3, earlier: Vec3) -> Vec3 {
    let along = vector - normal * vector.dot(normal).min(0.0);
    // Between parallel walls, only a rounding error is left toward the last one.
    let slack = 1e-4 * vector.length();
    if along.dot(last) >= -slack || normal.dot(last) > 0.999 {
        return along;
    }
    let crease = unit(normal.cross(last));
    let in_crease = crease * vector.dot(crease);
    if in_crease.dot(earlier) < -slack { Vec3::ZERO } else { in_crease }
}

/// The displacement that moves one unit out from a surface without nearing the last one.
fn push_out(normal: Vec3, last: Vec3) -> Vec3 {
    let cosine = normal.dot(last).min(0.0);
    (normal - last * cosine) / (1.0 - cosine * cosine).max(1e-3)
}

/// How far it is to a bouncing border along each axis.
fn to_borders(plan: &Plan, position: Vec3, direction: Vec3) -> Vec3 {
    if plan.edges() != Edges::Bounce {
        return Vec3::MAX;
    }
    let (behind, ahead) =
        (position - plan.space.origin, plan.space.origin + plan.space.size - position);
    let room = Vec3::select(direction.cmpgt(Vec3::ZERO), ahead, behind).max(Vec3::ZERO);
    Vec3::select(direction.abs().cmpgt(Vec3::splat(1e-12)), room / direction.abs(), Vec3::MAX)
}

pub(crate) fn moved_by(me: &Me, travel: Vec3, velocity: Vec3) -> Move {
    let plan = me.plan;
    if plan.obstacles.is_empty() {
        return edges(plan, Move { position: me.position + travel, velocity });
    }
    let (mut moved, mut remaining) = (Move { position: me.position, velocity }, travel);
    let (mut last, mut earlier) = (Vec3::ZERO, Vec3::ZERO);
    for _ in 0..MAX_MOVE_LEGS {
        if is_zero(remaining) {
            break;
        }
        let (start, direction, whole) = (moved.position, unit(remaining), remaining.length());
        let borders = to_borders(plan, start, direction);
        let open = whole.min(borders.min_element());
        let hit =
            me.cast_ray(Ray { start, direction, length: open, radius: me.radius, strict: true });
        moved.position += if hit.distance == whole { remaining } else { direction * hit.distance };
        remaining = direction * (whole - hit.distance);

        if let Some(normal) = hit.normal {
            me.touched.set(me.touched.get() || direction.dot(normal) < 0.0);
            remaining =
                slide_along(remaining, normal, last, earlier) + push_out(normal, last) * hit.lift;
            moved.velocity = slide_along(moved.velocity, normal, last, earlier);
            (earlier, last) = (last, normal);
        } else if hit.distance == open && open < whole {
            let mirror = Vec3::select(borders.cmpeq(Vec3::splat(open)), Vec3::NEG_ONE, Vec3::ONE);
            remaining *= mirror;
            moved.velocity *= mirror;
        } else {
            break;
        }
    }
    if plan.edges() == Edges::Bounce {
        let position = moved.position.clamp(plan.space.origin, plan.space.origin + plan.space.size);
        return Move { position, ..moved };
    }
    edges(plan, moved)
}
