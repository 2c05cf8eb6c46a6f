//! What an inspection reports. [`crate::inspect`] makes these public.

use crate::Agent;

/// One agent's next step, and its reasons.
///
/// In a world that wraps, each place is the image nearest to the agent, and may lie past an edge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inspection {
    /// The agent before the step.
    pub agent: Agent,
    /// The agent after the step, with its motor, avoidance and walls applied.
    pub next: Agent,
    /// Its own radius.
    pub radius: f32,
    /// The greatest length of a linear wish: its acceleration, or its speed with a kinematic motor.
    pub limit: f32,
    /// The name and value of each attribute, as its behaviours find them.
    pub attributes: Vec<(String, f32)>,
    /// What its behaviours ask of its motor.
    pub wish: Wish,
    /// Its group's `steer` list. Their shares add up to the wish.
    pub behaviours: Vec<Contribution>,
    /// Its custom behaviours that have no Rust twin. They count as asking for nothing here, so with
    /// any of them `wish`, the shares and `next` are not what the GPU works out.
    pub without_twin: Vec<String>,
    /// How far its behaviours and its avoidance look for neighbours.
    pub sight: f32,
    /// The agents that its behaviours and avoidance took into account, the nearest first.
    pub neighbours: Vec<Neighbour>,
    /// The probes that it cast for obstacles.
    pub probes: Vec<Probe>,
    /// Where its targets are.
    pub targets: Vec<[f32; 3]>,
    /// The point of a path or a route that it heads for.
    pub waypoint: Option<[f32; 3]>,
    /// The corners of the way on from there.
    pub path: Vec<[f32; 3]>,
    /// The field that it navigates by, for
    /// [`Renderer::set_route_field`](crate::render::Renderer::set_route_field).
    pub route_field: Option<u32>,
    /// Its place in a formation.
    pub slot: Option<[f32; 3]>,
}

/// Accelerations; with a kinematic motor, a velocity and a rotation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Wish {
    /// Along x, y and z.
    pub linear: [f32; 3],
    /// About z.
    pub angular: f32,
}

/// What one behaviour, or one state of a `states`, did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contribution {
    /// The behaviour's `type`, or the `name` of a state or a custom behaviour.
    pub name: String,
    /// Its weight; 1 for a state.
    pub weight: f32,
    /// What it asked for, before its weight. `None` if it was not evaluated.
    pub asked: Option<Wish>,
    /// What remains of `asked` in the agent's wish, after every weight, choice and limit above it.
    pub share: Wish,
    /// Whether its parent follows one child at a time, and chose this one.
    pub won: bool,
    /// What it combines. Their shares add up to its own, except in a `pipeline` that is not stuck.
    pub children: Vec<Contribution>,
}

/// Another agent, as the inspected one sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// Who it is.
    pub id: u32,
    /// Where it is.
    pub position: [f32; 3],
}

/// A ray, or a ball swept along one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// Where it starts.
    pub start: [f32; 3],
    /// Where it ends if nothing is in the way.
    pub end: [f32; 3],
    /// The ball's radius; 0 for a ray.
    pub radius: f32,
    /// What stopped it.
    pub hit: Option<Hit>,
}

/// Where a [`Probe`] met an obstacle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The point on the obstacle.
    pub point: [f32; 3],
    /// The way out of it, one unit long.
    pub normal: [f32; 3],
}
