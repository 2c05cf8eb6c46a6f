//! Carrying out live changes.

mod edits;
mod routes;

use super::{CpuSimulation, refit::refit_all};
use crate::compile::Plan;
use crate::compile::control::{Controlled, Edit, EditKind, HostState};
use crate::{Counters, Error};
use glam::Vec4;

impl Controlled for CpuSimulation {
    type Prepared = ();

    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn host(&self) -> &HostState {
        &self.host
    }

    fn host_mut(&mut self) -> &mut HostState {
        &mut self.host
    }

    fn step_number(&self) -> u32 {
        self.state.step
    }

    fn change_plan(&mut self, change: impl FnOnce(&mut Plan)) -> Result<(), Error> {
        change(&mut self.plan);
        Ok(())
    }

    fn check(plan: &Plan) -> Result<(), Error> {
        plan.require_twins()
    }

    fn prepare(_: &Plan) {}

    fn switch_to(&mut self, plan: Plan, (): ()) -> Result<bool, Error> {
        let old = std::mem::replace(&mut self.plan, plan);
        // They hold the old plan's grid.
        self.buffers = None;
        let Some((new, old)) = self.plan.routes.as_ref().zip(old.routes) else { return Ok(false) };
        routes::forget_stale_fields(new, &old, &mut self.state);
        Ok(!new.keeps_all_of(&old))
    }

    fn apply(&mut self, kind: EditKind, edits: &[Edit], memory: &[Vec4]) -> Result<(), Error> {
        let mut counted = Counters::default();
        let raised = edits::apply(&self.plan, &mut self.state, kind, edits, memory, &mut counted);
        self.collect(counted, raised);
        Ok(())
    }

    fn refit(&mut self, forget_routes: bool) -> Result<(), Error> {
        refit_all(&self.plan, &mut self.state);
        if forget_routes {
            for (agent, memory) in self.state.each_mut() {
                edits::forget_routes(&self.plan, agent, memory);
            }
        }
        Ok(())
    }
}
