//! What all agents share in one step.

use super::{Trace, Vec3};
use crate::agent::{Agent, State};
use crate::compile::{AgentField, Plan, steers_after};
use crate::cpu::{ballistics::TalliedHit, bin::Bins, formations::Squads, survey::Survey};
use crate::{Event, EventKind};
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
    /// From the weapons stage, for the damage stage.
    pub hits: Vec<TalliedHit>,
    /// Whether to find the nearest member of a group by examining all of them.
    pub is_oracle: bool,
    pub events: Mutex<Vec<Event>>,
    /// Present only in an inspection.
    pub trace: Option<Mutex<Trace>>,
}

impl<'a> StepContext<'a> {
    /// Before any stage has run.
    pub fn new(plan: &'a Plan, state: &'a mut State) -> Self {
        Self {
            plan,
            state,
            bins: None,
            survey: Survey::default(),
            spots: Vec::new(),
            squads: Squads::default(),
            hits: Vec::new(),
            is_oracle: false,
            events: Mutex::default(),
            trace: None,
        }
    }

    /// Whether the agent works out its wish in this step. An inspection always has it do so.
    pub fn steers(&self, agent: &Agent) -> bool {
        !self.plan.memory.has(AgentField::Wish)
            || self.trace.is_some()
            || steers_after(
                self.state.step,
                self.plan.steps_held(agent.group, agent.position.into()),
            )
    }

    /// Queues an event that has no shooter.
    pub fn raise(&self, kind: EventKind, id: u32, position: Vec3) {
        self.queue(Event::raised(kind, id, position));
    }

    pub fn queue(&self, event: Event) {
        self.events.lock().unwrap_or_else(PoisonError::into_inner).push(event);
    }

    /// Takes the queued events, in the order in which they were raised.
    pub fn take_events(&self) -> Vec<Event> {
        std::mem::take(&mut self.events.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Takes the queued events of one agent.
    pub fn take_events_of(&self, id: u32) -> Vec<Event> {
        let mut events = self.events.lock().unwrap_or_else(PoisonError::into_inner);
        events.extract_if(.., |event| event.id == id).collect()
    }
}
