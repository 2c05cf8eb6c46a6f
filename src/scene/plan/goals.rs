//! The goals that agents start with.

use super::Plan;
use crate::Agent;
use crate::random::{random_bits, stream};
use crate::scene::{Goal, Region};
use glam::Vec3;

impl Plan {
    /// The goal of each of the agents at step 0, which are in the order of their ids.
    pub(super) fn goals(&self, agents: &[Agent]) -> impl Iterator<Item = Option<Vec3>> {
        let groups = agents.chunk_by(|a, b| a.group == b.group);
        groups
            .flat_map(|members| members.iter().enumerate())
            .map(|(rank, agent)| self.goal(rank, agent))
    }

    fn goal(&self, rank: usize, agent: &Agent) -> Option<Vec3> {
        let group = &self.scene.group[agent.group as usize];
        if let Some(own) = group.agents.as_ref().and_then(|listed| listed[rank].goal) {
            return Some(own.get());
        }
        Some(match group.goal.as_ref()? {
            Goal::Point(point) => point.get(),
            Goal::Within(region) => {
                self.point_in(region, random_bits(self.seed, agent.id, 0, stream::GOAL))
            }
            Goal::Opposite => {
                let middle = group.spawn.as_ref().map(|spawn| middle_of(&spawn.region));
                2.0 * middle.unwrap_or(self.origin + self.size / 2.0) - Vec3::from(agent.position)
            }
        })
    }
}

fn middle_of(region: &Region) -> Vec3 {
    match region {
        Region::Box(area) => area.min.get().midpoint(area.max.get()),
        Region::Disc(disc) => disc.center.get(),
        Region::Ball(ball) => ball.center.get(),
        Region::Ring(ring) => ring.center.get(),
    }
}
