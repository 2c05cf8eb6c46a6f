//! Divides agents among threads. The batches are the same for any number of threads.

use crate::agent::{Agent, State};
use glam::Vec4;

/// Agents in a batch.
const BATCH: usize = 256;

/// Some consecutive agents, to be written, and their memory.
pub(super) struct Batch<'a> {
    /// The index of the first.
    pub first: usize,
    pub agents: &'a mut [Agent],
    pub memory: &'a mut [Vec4],
}

impl<'a> Batch<'a> {
    /// All of `state`, which gets room for as many agents as `like` has.
    pub fn covering(state: &'a mut State, like: &State) -> Self {
        state.agents.resize(like.agents.len(), Agent::default());
        state.memory.resize(like.memory.len(), Vec4::ZERO);
        Self { first: 0, agents: &mut state.agents, memory: &mut state.memory }
    }

    /// The fields in an agent's memory.
    pub fn width(&self) -> usize {
        self.memory.len() / self.agents.len().max(1)
    }

    /// Runs `work` on each batch of these agents, and merges what it returns.
    pub fn divide<T: Send>(self, work: &(impl Fn(Batch) -> T + Sync), merge: fn(T, T) -> T) -> T {
        if self.agents.len() <= BATCH {
            return work(self);
        }
        let (half, width) = ((self.agents.len() / 2).next_multiple_of(BATCH), self.width());
        let (agents, later_agents) = self.agents.split_at_mut(half);
        let (memory, later_memory) = self.memory.split_at_mut(half * width);
        let earlier = Self { first: self.first, agents, memory };
        let later = Self { first: self.first + half, agents: later_agents, memory: later_memory };
        let (a, b) = rayon::join(|| earlier.divide(work, merge), || later.divide(work, merge));
        merge(a, b)
    }
}
