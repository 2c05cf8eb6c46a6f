//! Compares single agents: their motion, their memory and their events.

use super::difference::{Difference, TOLERANCE, worst};
use super::events::GpuEvents;
use super::nudging::{first_nudges, search};
use super::reference::{Reference, Stepped};
use super::step::GpuStep;
use super::verdict::{Mismatch, Outcome};
use crate::compile::{FieldContents, Plan};
use crate::cpu::shared::{StepContext, within_a_turn};
use crate::scene::binding::Component;
use crate::{Agent, Counters};
use glam::{Vec3, Vec4};

pub(super) struct AgentComparer<'a> {
    context: &'a StepContext<'a>,
    gpu: &'a GpuStep,
    events: &'a GpuEvents,
    /// By group.
    fields: Vec<Vec<FieldContents>>,
}

pub(super) struct ComparedAgent {
    pub index: usize,
    pub outcome: Outcome,
    /// What the reference counted in the result that matches, or else in its own.
    pub counted: Counters,
    pub is_capped: bool,
}

impl<'a> AgentComparer<'a> {
    pub fn new(context: &'a StepContext<'a>, gpu: &'a GpuStep, events: &'a GpuEvents) -> Self {
        let groups = 0..context.plan.groups.len();
        let fields = groups.map(|group| context.plan.memory.contents(group)).collect();
        Self { context, gpu, events, fields }
    }

    pub fn compare(&self, index: usize) -> ComparedAgent {
        let reference = Reference::new(self.context, index);
        let expected = reference.step();
        let (differences, counted) = self.differences(&expected);
        let compared = |outcome, counted| ComparedAgent {
            index,
            outcome,
            counted,
            is_capped: expected.is_capped,
        };
        let Agent { id, group, .. } = *reference.start();
        let name = &self.context.plan.scene.group[group as usize].name;
        let Some(mismatch) =
            Mismatch::of(self.gpu.number, format_args!("agent {id} of `{name}`"), &differences)
        else {
            return compared(Outcome::Agrees(worst(&differences)), counted);
        };
        let nudged = |nudge| self.differences(&reference.step_nudged(nudge));
        match search(|nudge| worst(&nudged(nudge).0)) {
            Some(nudge) => compared(Outcome::OnThreshold, nudged(nudge).1),
            None => compared(Outcome::Differs(mismatch), counted),
        }
    }

    /// What the agent counts in each nudged result that matches the GPU's. A graze of a wall, for
    /// example, may count or not with no effect on the motion.
    pub fn other_counts(&self, index: usize) -> Vec<Counters> {
        let reference = Reference::new(self.context, index);
        let results = first_nudges().map(|nudge| self.differences(&reference.step_nudged(nudge)));
        let matching = results.filter(|(differences, _)| worst(differences) <= 1.0);
        matching.map(|(_, counted)| counted).collect()
    }

    /// Every quantity of a result beside the GPU's, and what that result counts.
    fn differences(&self, cpu: &Stepped) -> (Vec<Difference>, Counters) {
        let (plan, after, id) = (self.context.plan, &self.gpu.after, cpu.agent.id);
        let at = after.agents.binary_search_by_key(&id, |agent| agent.id).ok();
        let mut all = vec![Difference::whole(["has left", ""], at.is_none(), cpu.has_left)];
        if let Some(at) = at.filter(|_| !cpu.has_left) {
            let fields = &self.fields[cpu.agent.group as usize];
            all.extend(agent_differences(plan, &after.agents[at], &cpu.agent));
            all.extend(memory_differences(fields, after.memory_of(at), &cpu.memory));
        }
        let events = self.events.pair_all_of(id, &cpu.events, position_tolerance(plan, &cpu.agent));
        all.extend(events.differences);
        (all, Counters { dropped_events: events.dropped, ..cpu.counted })
    }
}

pub(super) fn position_tolerance(plan: &Plan, agent: &Agent) -> f32 {
    let speed = plan.groups[agent.group as usize].limits.of(plan.seed, agent.id).max_speed.max(1.0);
    // Far from the origin, neighbouring floats are further apart than the tolerance.
    let rounding = 2.0 * f32::EPSILON * Vec3::from(agent.position).abs().max_element();
    TOLERANCE * (speed * plan.scene.dt).max(1.0) + rounding
}

fn agent_differences(plan: &Plan, gpu: &Agent, cpu: &Agent) -> impl Iterator<Item = Difference> {
    let group = &plan.groups[cpu.group as usize];
    let limits = group.limits.of(plan.seed, cpu.id);
    let (speed, spin) = (limits.max_speed.max(1.0), limits.max_rotation.max(1.0));
    let (positions, velocity) = ([gpu.position, cpu.position].map(Vec3::from), cpu.velocity.into());
    // A slow agent's heading magnifies any difference in its velocity.
    let slowness = (speed / Vec3::truncate(velocity).length().max(1e-3 * speed)).max(1.0);
    let turn = within_a_turn(gpu.orientation - cpu.orientation);
    let rest = [
        Difference::with_gap(
            ["orientation", ""],
            [gpu.orientation, cpu.orientation, turn],
            TOLERANCE * if group.turns { 1.0 } else { slowness },
        ),
        Difference::real(["rotation", ""], gpu.rotation, cpu.rotation, TOLERANCE * spin),
        Difference::whole(["group", ""], gpu.group, cpu.group),
    ];
    [
        Difference::point("position", &plan.space, positions, position_tolerance(plan, cpu)),
        Difference::vector("velocity", gpu.velocity.into(), velocity, TOLERANCE * speed),
        rest,
    ]
    .into_iter()
    .flatten()
}

fn memory_differences(
    fields: &[FieldContents],
    gpu: &[Vec4],
    cpu: &[Vec4],
) -> impl Iterator<Item = Difference> {
    (0..4 * fields.len()).map(|number| {
        let (field, at) = (number / 4, number % 4);
        let (FieldContents { name, components }, gpu, cpu) =
            (fields[field], gpu[field][at], cpu[field][at]);
        match components.get(at) {
            Some(Component::Real(part)) => {
                Difference::real([name, part], gpu, cpu, TOLERANCE * cpu.abs().max(1.0))
            }
            Some(Component::Whole(part)) => Difference::whole([name, part], gpu, cpu),
            None => Difference::whole([name, ["x", "y", "z", "w"][at]], gpu, cpu),
        }
    })
}
