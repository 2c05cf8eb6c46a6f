//! The goals that agents start with.

use super::{ATTEMPTS, Spawner};
use crate::Agent;
use crate::compile::regions::point_in;
use crate::random::{random_bits, stream};
use crate::scene::reading::Diagnostic;
use crate::scene::{Goal, Region, Spawn};
use glam::Vec3;

impl Spawner<'_> {
    /// The goal that a new agent starts with. `spawn` gives the middle for `Goal::Opposite`.
    pub(super) fn goal(&self, agent: &Agent, spawn: Option<&Spawn>) -> Option<Vec3> {
        let group = &self.scene.group[agent.group as usize];
        let rank = agent.id - self.census.first_id(agent.group as usize);
        if let Some(own) = group.agents.as_ref().and_then(|listed| listed.get(rank as usize)?.goal)
        {
            return Some(own.get());
        }
        Some(match group.goal.as_ref()? {
            Goal::Point(point) => point.get(),
            Goal::Within(region) => {
                // The fallback cannot fail: `check_goal_regions` has made the same draw.
                let largest = || self.free_point(region, 0, group.radius.max);
                self.free_point(region, agent.id, self.radius_of(agent)).or_else(largest)?
            }
            Goal::Opposite => {
                let middle = spawn.and_then(|spawn| Some(spawn.region.area()?.middle()));
                2.0 * middle.unwrap_or(self.space.origin + self.space.size / 2.0)
                    - Vec3::from(agent.position)
            }
        })
    }

    pub fn check_goal_regions(&self) -> Result<(), Diagnostic> {
        for (index, group) in self.scene.group.iter().enumerate() {
            if let Some(Goal::Within(region)) = &group.goal
                && self.free_point(region, 0, group.radius.max).is_none()
            {
                let diagnostic =
                    Diagnostic::new("found no room for goals: the region is inside an obstacle");
                return Err(diagnostic.at("goal").at(index));
            }
        }
        Ok(())
    }

    /// A random point of the region at which a body fits.
    fn free_point(&self, region: &Region, id: u32, radius: f32) -> Option<Vec3> {
        let draws = (0..ATTEMPTS).map(|attempt| random_bits(self.seed, id, attempt, stream::GOAL));
        draws
            .map(|bits| point_in(region, self.space.volume, bits))
            .find(|&at| !self.obstacles.blocks(at, radius))
    }
}
