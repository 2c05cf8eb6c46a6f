//! What all agents share in one step.

use super::{Trace, Vec3};
use crate::agent::State;
use crate::compile::Plan;
use crate::cpu::{bin::Bins, formations::Squads, survey::Survey};
use crate::{Event, EventKind};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

/// What every agent reads: the scene, the state at the start of the step, and what the stages so
/// far have found.
pub(crate) struct StepContext<'a> {
    pub plan: &'a Plan,
    pub state: &'a mut State,
    pub bins: Option<Bins>,
    pub survey: Survey,
    /// The grids of landing spots.
    pub spots: Vec<Option<Vec3>>,
    pub squads: Squads,
    /// Whether to find the nearest member of a group by examining all of them.
    pub is_oracle: bool,
    /// Searches other than the neighbour sweep that were cut short.
    pub capped: AtomicU64,
    /// The bits of a float.
    pub worst_overlap: AtomicU32,
    /// Agents that arrived for the first time.
    pub arrived: AtomicU64,
    /// Agents that found no route for the first time.
    pub unreachable: AtomicU64,
    pub events: Mutex<Vec<Event>>,
    /// Present only in an inspection.
    pub trace: Option<Mutex<Trace>>,
}

impl<'a> StepContext<'a> {
    /// Before any stage has run.
    pub fn new(plan: &'a Plan, state: &'a mut State) -> Self {
        let (capped, worst_overlap, arrived, unreachable, events) = Default::default();
        Self {
            plan,
            state,
            bins: None,
            survey: Survey::default(),
            spots: Vec::new(),
            squads: Squads::default(),
            is_oracle: false,
            capped,
            worst_overlap,
            arrived,
            unreachable,
            events,
            trace: None,
        }
    }

    /// Queues an event. The simulation fills in its step number.
    pub fn raise(&self, kind: EventKind, id: u32, position: Vec3) {
        let mut events = self.events.lock().unwrap_or_else(PoisonError::into_inner);
        events.push(Event { step: 0, kind, id, position: position.into() });
    }

    pub fn worst_overlap(&self) -> f32 {
        f32::from_bits(self.worst_overlap.load(Ordering::Relaxed))
    }

    pub fn count_overlap(&self, depth: f32) {
        // The bits of positive floats are in the order of their values.
        if depth > self.worst_overlap() {
            self.worst_overlap.fetch_max(depth.to_bits(), Ordering::Relaxed);
        }
    }

    pub fn count_capped(&self, capped: bool) {
        if capped {
            self.capped.fetch_add(1, Ordering::Relaxed);
        }
    }
}
