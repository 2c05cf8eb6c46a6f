//! What a simulation holds and reports, the same on both back ends.

use glam::Vec4;
use rayon::prelude::*;
use std::{collections::BTreeMap, sync::Arc};

/// One agent at one step. In a plane, z is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Agent {
    /// Counted from 0 in the order of the scene, and kept for life.
    pub id: u32,
    /// An index into [`Scene::group`](crate::Scene::group).
    pub group: u32,
    /// Where it is.
    pub position: [f32; 3],
    /// Distance per second.
    pub velocity: [f32; 3],
    /// Radians counter-clockwise from +x, from −π to π.
    pub orientation: f32,
    /// Radians per second; 0 for an agent that simply faces along its velocity.
    pub rotation: f32,
}

impl Agent {
    /// An agent that faces along its velocity, as
    /// [`Simulation::set_agents`](crate::Simulation::set_agents) takes it.
    pub fn new(id: u32, position: [f32; 3], velocity: [f32; 3]) -> Self {
        let orientation = velocity[1].atan2(velocity[0]);
        Self { id, position, velocity, orientation, ..Self::default() }
    }
}

/// What a simulation has counted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Counters {
    /// Searches, over the whole run, that met a pile-up of agents or obstacles and examined only
    /// a part of it.
    pub capped_searches: u64,
    /// Steps in which an obstacle stopped or turned an agent, summed over the agents.
    pub wall_contacts: u64,
    /// Agents that have arrived at least once.
    pub arrived: u64,
    /// Agents that have at least once found no route to their goal.
    pub unreachable: u64,
    /// Agents that have been [stuck](crate::EventKind::Stuck) at least once.
    pub stuck: u64,
    /// Agents that were due from a source while `max_agents` were alive, and so never came.
    pub blocked_spawns: u64,
    /// Shots that were not fired because the shooter had `max_projectiles` in flight.
    pub blocked_shots: u64,
    /// Events that were lost because too many were waiting to be taken.
    pub dropped_events: u64,
    /// The deepest that an agent with avoidance has overlapped a neighbour at the start of a step.
    pub worst_overlap: f32,
    /// Mean candidates that a neighbour search examined in the last step, from every 64th agent.
    pub candidates_per_agent: f32,
}

impl Counters {
    /// Adds what another agent or step has counted. `candidates_per_agent`, a mean, is left alone.
    pub(crate) fn add(&mut self, other: Self) {
        self.capped_searches += other.capped_searches;
        self.wall_contacts += other.wall_contacts;
        self.arrived += other.arrived;
        self.unreachable += other.unreachable;
        self.stuck += other.stuck;
        self.blocked_spawns += other.blocked_spawns;
        self.blocked_shots += other.blocked_shots;
        self.dropped_events += other.dropped_events;
        self.worst_overlap = self.worst_overlap.max(other.worst_overlap);
    }
}

/// One agent in this many reports its candidates; if all did, they would contend for the counter.
pub(crate) const CANDIDATE_SAMPLING: u32 = 64;

/// Everything that carries over from one step to the next.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {
    pub step: u32,
    pub agents: Vec<Agent>,
    /// The agents' memory: the same number of fields for each agent, in the agents' order.
    pub memory: Vec<Vec4>,
    /// State that is not per agent: the words of each persistent GPU buffer, by name.
    pub shared: Arc<BTreeMap<String, Vec<u32>>>,
}

impl State {
    pub fn memory_of(&self, index: usize) -> &[Vec4] {
        let width = self.memory.len() / self.agents.len();
        &self.memory[index * width..][..width]
    }

    /// Each agent with its memory.
    pub fn each_mut(&mut self) -> impl Iterator<Item = (&mut Agent, &mut [Vec4])> {
        let (width, mut rest) =
            (self.memory.len() / self.agents.len().max(1), &mut self.memory[..]);
        self.agents
            .iter_mut()
            .map(move |agent| (agent, rest.split_off_mut(..width).unwrap_or_default()))
    }

    /// Keeps the agents that `stays` accepts, in their order.
    pub fn retain(&mut self, mut stays: impl FnMut(&Agent, &[Vec4]) -> bool) {
        let (width, mut kept) = (self.memory.len() / self.agents.len().max(1), 0);
        for index in 0..self.agents.len() {
            let fields = index * width..(index + 1) * width;
            if stays(&self.agents[index], &self.memory[fields.clone()]) {
                self.agents[kept] = self.agents[index];
                self.memory.copy_within(fields, kept * width);
                kept += 1;
            }
        }
        self.agents.truncate(kept);
        self.memory.truncate(kept * width);
    }

    /// The agents at `order`, in that order.
    pub fn reordered(&self, order: &[u32]) -> Self {
        let agents = order.par_iter().map(|&index| self.agents[index as usize]).collect();
        let memory = order.iter().flat_map(|&index| self.memory_of(index as usize));
        let memory = if self.memory.is_empty() { Vec::new() } else { memory.copied().collect() };
        Self { step: self.step, agents, memory, shared: self.shared.clone() }
    }

    pub fn sorted_by_id(&self) -> Self {
        self.reordered(&order_by_id(&self.agents, |agent| agent.id))
    }
}

/// The indices of `entries` in the order of their ids.
pub(crate) fn order_by_id<T>(entries: &[T], id_of: impl Fn(&T) -> u32) -> Vec<u32> {
    const EMPTY: u32 = u32::MAX;
    // Most ids are below the number of entries, and so are their own place. Only the rest are sorted.
    let (mut order, mut rest) = (vec![EMPTY; entries.len()], Vec::new());
    for (id, index) in entries.iter().map(&id_of).zip(0..) {
        match order.get_mut(id as usize) {
            Some(place) if *place == EMPTY => *place = index,
            _ => rest.push((id, index)),
        }
    }
    rest.par_sort_unstable();
    order.retain(|&index| index != EMPTY);
    order.extend(rest.iter().map(|&(_, index)| index));
    // Only a faulty driver repeats an id, but `verify` must see that.
    if rest.first().is_some_and(|&(id, _)| (id as usize) < entries.len()) {
        order.sort_by_key(|&index| id_of(&entries[index as usize]));
    }
    order
}

#[test]
fn entries_are_ordered_whether_ids_are_dense_sparse_or_repeated() {
    let order = |ids: &[u32]| order_by_id(ids, |&id| id);
    assert_eq!(order(&[2, 0, 3, 1]), [1, 3, 0, 2]);
    assert_eq!(order(&[u32::MAX, 90, 3, u32::MAX, 7, 0]), [5, 2, 4, 1, 0, 3]);
    assert_eq!(order(&[1, 9, 2, 1, 0]), [4, 0, 3, 2, 1]);
}
