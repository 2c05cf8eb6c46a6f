//! What the border of the world does to a move.

use crate::compile::Plan;
use crate::scene::Edges;
use glam::Vec3;

/// Squares of distances within this stay finite.
pub(crate) const FURTHEST: Vec3 = Vec3::splat(1e12);

#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub position: Vec3,
    pub velocity: Vec3,
}

pub(crate) fn edges(plan: &Plan, moved: Move) -> Move {
    match plan.edges() {
        Edges::Open => Move { position: moved.position.clamp(-FURTHEST, FURTHEST), ..moved },
        Edges::Wrap => Move { position: plan.space.wrapped(moved.position), ..moved },
        Edges::Bounce => {
            // The world unfolds into mirror images; an odd one reverses the velocity.
            let laps = ((moved.position - plan.space.origin) * plan.space.inverse_size()).floor();
            let mirrored = (laps * 0.5).fract().cmpne(Vec3::ZERO);
            let along = moved.position - plan.space.origin - laps * plan.space.size;
            let along = Vec3::select(mirrored, plan.space.size - along, along)
                .clamp(Vec3::ZERO, plan.space.size);
            Move {
                position: Vec3::select(
                    laps.cmpeq(Vec3::ZERO),
                    moved.position,
                    plan.space.origin + along,
                ),
                velocity: Vec3::select(mirrored, -moved.velocity, moved.velocity),
            }
        }
    }
}
