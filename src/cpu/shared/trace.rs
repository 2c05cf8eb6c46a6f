//! What a step records for an inspection. Tracing has no shader, and costs a normal run one branch.

use super::*;
use crate::inspection;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// The most corners of the path ahead that are recorded.
pub(crate) const MAX_CORNERS: usize = 4096;

/// A behaviour or a state, known by its address in the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node(usize);

impl Node {
    pub fn of<T>(node: &T) -> Self {
        Self(std::ptr::from_ref(node).addr())
    }
}

#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// What each node that was evaluated gave.
    pub results: HashMap<Node, Steering>,
    /// A child's result as its parent weighted it, before the parent's own limit.
    pub parts: HashMap<Node, Steering>,
    /// The chosen child of each parent that follows one at a time, keyed by the parent's
    /// parameters.
    pub winners: HashMap<Node, Node>,
    pub limit: f32,
    pub slot: Option<Vec3>,
    pub seen: Vec<Other>,
    pub probes: Vec<inspection::Probe>,
    pub targets: Vec<Vec3>,
    /// The waypoint, and the corners after it.
    pub way: Vec<Vec3>,
    pub route_field: Option<u32>,
}

impl Trace {
    /// A later choice of the same parent replaces an earlier one.
    pub fn choose(&mut self, parent: Node, child: Node, part: Steering) {
        if let Some(loser) = self.winners.insert(parent, child) {
            self.parts.remove(&loser);
        }
        self.parts.insert(child, part);
    }

    /// `touch` is the point on an obstacle and the normal there.
    pub fn probe(&mut self, start: Vec3, end: Vec3, radius: f32, touch: Option<(Vec3, Vec3)>) {
        let hit = touch
            .map(|(point, normal)| inspection::Hit { point: point.into(), normal: normal.into() });
        self.probes.push(inspection::Probe { start: start.into(), end: end.into(), radius, hit });
    }
}

impl Me<'_> {
    /// Runs `write` only in an inspection.
    #[inline]
    pub fn trace<T>(&self, write: impl FnOnce(&mut Trace) -> T) {
        #[cold]
        #[inline(never)]
        fn locked<T>(trace: &Mutex<Trace>, write: impl FnOnce(&mut Trace) -> T) {
            write(&mut trace.lock().unwrap_or_else(PoisonError::into_inner));
        }
        if let Some(trace) = &self.context.trace {
            locked(trace, write);
        }
    }

    /// Casts a ray that an inspection shows.
    pub fn probe(&self, ray: Ray) -> Hit {
        let hit = self.cast_ray(ray);
        self.trace(|trace| {
            let along = |distance| ray.start + ray.direction * distance;
            let touch = hit.normal.map(|out| (along(hit.distance) - out * ray.radius, out));
            trace.probe(ray.start, along(ray.length), ray.radius, touch)
        });
        hit
    }
}
