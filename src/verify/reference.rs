//! One agent's step on the CPU, from its own start or a nudged one.

use super::nudging::Nudge;
use crate::cpu::bin::all_pairs;
use crate::cpu::population::sinks::leaves;
use crate::cpu::refit::move_out;
use crate::cpu::shared::{Neighbours, StepContext};
use crate::cpu::steer::advance;
use crate::{Agent, Counters, Event};
use glam::{Vec3, Vec4};
use std::cell::OnceCell;

/// The most that a vector is nudged by, as a share of its largest component.
const ROUNDING_ERROR: f32 = 8.0 * f32::EPSILON;
/// In radians.
const ANGLE_ERROR: f32 = 1e-5;

/// Position, velocity and orientation; and last a number that is negative to keep the position,
/// since agents on one spot would be pulled apart.
pub(super) type AgentNudge = Nudge<8>;

/// All that a step makes of one agent.
pub(super) struct Stepped {
    pub agent: Agent,
    pub memory: Vec<Vec4>,
    pub has_left: bool,
    pub events: Vec<Event>,
    pub counted: Counters,
    /// Whether it was in a pile-up.
    pub is_capped: bool,
}

pub(super) struct Reference<'a> {
    context: &'a StepContext<'a>,
    index: usize,
    /// Every agent that a nudge could bring within reach, so that each need not examine all.
    nearby: OnceCell<Vec<usize>>,
}

impl<'a> Reference<'a> {
    pub fn new(context: &'a StepContext<'a>, index: usize) -> Self {
        Self { context, index, nearby: OnceCell::new() }
    }

    pub fn start(&self) -> &'a Agent {
        &self.context.state.agents[self.index]
    }

    pub fn step(&self) -> Stepped {
        self.step_from(self.start(), |neighbours| all_pairs(self.context, self.start(), neighbours))
    }

    pub fn step_nudged(&self, nudge: AgentNudge) -> Stepped {
        let (plan, agent) = (self.context.plan, self.start());
        let shifted = |vector: [f32; 3], shares: &[f32]| {
            let shares = Vec3::from_slice(shares) * Vec3::new(1.0, 1.0, plan.space.volume.into());
            (Vec3::from(vector) + shares * rounding_error(vector.into())).into()
        };
        let start = Agent {
            position: if nudge[7] < 0.0 { agent.position } else { shifted(agent.position, &nudge) },
            velocity: shifted(agent.velocity, &nudge[3..]),
            orientation: agent.orientation + nudge[6] * ANGLE_ERROR,
            ..*agent
        };
        self.step_from(&start, |neighbours| {
            neighbours.find(self.context, &start, |neighbours, reach| {
                let nearby = self.nearby.get_or_init(|| self.find_nearby());
                let all = &self.context.state.agents;
                nearby
                    .iter()
                    .for_each(|&index| neighbours.examine(plan, &start, all, index, reach));
            })
        })
    }

    fn find_nearby(&self) -> Vec<usize> {
        let (plan, position) = (self.context.plan, Vec3::from(self.start().position));
        let group = &plan.groups[self.start().group as usize];
        let avoided = group.avoidance.map_or(0.0, |avoidance| avoidance.search().radius);
        let margin = 4.0 * (rounding_error(position) + rounding_error(plan.space.size));
        let reach = 1.01 * group.reach.max(avoided) + margin;
        let all = &self.context.state.agents;
        let is_near = |&index: &usize| {
            plan.space.offset_between(position, all[index].position.into()).length() <= reach
        };
        (0..all.len()).filter(is_near).collect()
    }

    /// `search` finds the neighbours, unless the agent is in a pile-up, which the grid samples.
    fn step_from(&self, start: &Agent, search: impl FnOnce(&mut Neighbours)) -> Stepped {
        let (context, mut neighbours) = (self.context, Neighbours::default());
        context.bins.iter().for_each(|bins| bins.sweep(context, start, &mut neighbours));
        let is_capped = neighbours.capped > 0;
        if !is_capped {
            search(&mut neighbours);
        }
        let mut memory = context.state.memory_of(self.index).to_vec();
        let (mut agent, mut counted) = advance(context, start, &mut memory, &neighbours);
        let has_left = leaves(context, &agent, &memory, &mut counted);
        let (plan, steps_done) = (context.plan, context.state.step.wrapping_add(1));
        if plan.phases.switches_after(steps_done) {
            move_out(plan, &plan.obstacles.after(steps_done), &mut agent);
        }
        let events = context.take_events_of(agent.id);
        Stepped { agent, memory, has_left, events, counted, is_capped }
    }
}

fn rounding_error(vector: Vec3) -> f32 {
    ROUNDING_ERROR * vector.abs().max_element().max(1.0)
}
