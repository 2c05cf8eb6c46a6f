//! The goals that agents start with.

use super::Plan;
use crate::Agent;
use crate::random::{random_bits, stream};
use crate::scene::{Goal, Spawn};
use glam::Vec3;

impl Plan {
    /// The goal that a new agent starts with, and that `spawn` places if it is not listed.
    pub(super) fn goal(&self, agent: &Agent, spawn: Option<&Spawn>) -> Option<Vec3> {
        let group = &self.scene.group[agent.group as usize];
        let rank = agent.id - self.counts[..agent.group as usize].iter().sum::<u32>();
        if let Some(own) = group.agents.as_ref().and_then(|listed| listed.get(rank as usize)?.goal)
        {
            return Some(own.get());
        }
        Some(match group.goal.as_ref()? {
            Goal::Point(point) => point.get(),
            Goal::Within(region) => {
                self.point_in(region, random_bits(self.seed, agent.id, 0, stream::GOAL))
            }
            Goal::Opposite => {
                let middle = spawn.map(|spawn| spawn.region.middle());
                2.0 * middle.unwrap_or(self.origin + self.size / 2.0) - Vec3::from(agent.position)
            }
        })
    }
}
