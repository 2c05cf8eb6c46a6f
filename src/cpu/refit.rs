//! Each agent that is inside something solid moves to a free place nearby.

use crate::Agent;
use crate::agent::State;
use crate::compile::Plan;
use crate::cpu::shared::*;
use crate::geometry::obstacles::{Obstacles, SearchBudget, Surface};
use crate::scene::Edges;
use rayon::prelude::*;

const MAX_PUSHES: u32 = 6;
const RINGS: u32 = 64;
const RING_GROWTH: f32 = 1.25;
const DIRECTIONS: u32 = 16;
const HALVINGS: u32 = 10;
const GOLDEN_ANGLE: f32 = 2.399_963_1;

/// After a live change. An agent that is moved stops going into what it was moved out of.
pub(super) fn refit_all(plan: &Plan, state: &mut State) {
    state.agents.par_iter_mut().for_each(|agent| {
        let (position, velocity) = (Vec3::from(agent.position), Vec3::from(agent.velocity));
        move_out(plan, &plan.obstacles, agent);
        if agent.position != position.to_array() {
            let out = unit(plan.space.offset_between(position, agent.position.into()));
            agent.velocity = (velocity - out * velocity.dot(out).min(0.0)).into();
        }
    });
}

/// The refit stage. Velocities are left to the motors, which meet the obstacles in the next step.
pub(super) fn make_room(plan: &Plan, state: &mut State) {
    if plan.phases.switches_after(state.step) {
        let obstacles = plan.obstacles.after(state.step);
        state.agents.par_iter_mut().for_each(|agent| move_out(plan, &obstacles, agent));
    }
}

pub(crate) fn move_out(plan: &Plan, obstacles: &Obstacles, agent: &mut Agent) {
    let radius = plan.groups[agent.group as usize].limits.radius_of(plan.seed, agent.id);
    let body = Body { plan, obstacles, radius };
    agent.position = body.free_place(body.in_the_world(agent.position.into())).into();
}

struct Body<'a> {
    plan: &'a Plan,
    obstacles: &'a Obstacles,
    radius: f32,
}

impl Body<'_> {
    fn free_place(&self, start: Vec3) -> Vec3 {
        if self.fits(start, -1.0) {
            return start;
        }
        let pushed = self.pushed_out(start);
        if self.fits(pushed, 0.5) { pushed } else { self.searched_out(start) }
    }

    fn in_the_world(&self, point: Vec3) -> Vec3 {
        let space = &self.plan.space;
        match self.plan.edges() {
            Edges::Bounce => point.clamp(space.origin, space.origin + space.size),
            Edges::Wrap => space.wrapped(point),
            Edges::Open => point,
        }
    }

    fn surface_near(&self, point: Vec3, reach: f32) -> Option<Surface> {
        self.obstacles.nearest(point, reach, &SearchBudget::for_stage())
    }

    /// Whether the body at `point` clears everything solid by so many skins. A negative count allows
    /// that much overlap.
    fn fits(&self, point: Vec3, skins: f32) -> bool {
        let reach = self.radius + skins * self.obstacles.skin(point, self.radius, 0.0);
        self.surface_near(point, reach.max(0.0)).is_none_or(|near| near.distance >= reach)
            && !self.obstacles.encloses(point)
    }

    /// Pushes the body straight out of one piece after another: the shortest move, wherever it works.
    fn pushed_out(&self, mut point: Vec3) -> Vec3 {
        for _ in 0..MAX_PUSHES {
            let skin = self.obstacles.skin(point, self.radius, 0.0);
            let Some(near) = self.surface_near(point, self.radius + skin) else { break };
            point =
                self.in_the_world(point + near.normal * (self.radius + 2.0 * skin - near.distance));
        }
        point
    }

    /// Searches widening rings for a free place, and then bisects back toward `start`. With no room
    /// anywhere, returns `start`.
    fn searched_out(&self, start: Vec3) -> Vec3 {
        let space = &self.plan.space;
        let mut reach = (0.5 * self.radius).max(1e-4 * space.size.length());
        let is_free = |offset: Vec3| self.fits(self.in_the_world(start + offset), 1.0);
        for trial in 0..RINGS * DIRECTIONS {
            let direction = trial % DIRECTIONS;
            reach *= if direction == 0 { RING_GROWTH } else { 1.0 };
            let z =
                f32::from(space.volume) * ((2 * direction + 1) as f32 / DIRECTIONS as f32 - 1.0);
            let level = heading(within_a_turn(trial as f32 * GOLDEN_ANGLE)) * (1.0 - z * z).sqrt();
            let offset = level.with_z(z) * reach;
            if is_free(offset) {
                let (mut blocked, mut free) = (0.0, 1.0);
                for _ in 0..HALVINGS {
                    let middle = 0.5 * (blocked + free);
                    *(if is_free(offset * middle) { &mut free } else { &mut blocked }) = middle;
                }
                return self.in_the_world(start + offset * free);
            }
        }
        start
    }
}
