//! Where the agents of each source start, and how much room they need there.

use super::{Plan, Schedule};
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

/// The box round a source's starts. Twin of the struct in `shaders/population/waiting.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entrance {
    pub center: Vec3,
    /// Of the largest body that can start there.
    pub radius: f32,
    pub half_size: Vec3,
    padding: f32,
}

impl Plan {
    pub fn entrances(&self) -> Vec<Entrance> {
        Vec::from_iter(self.population.sources.iter().map(|source| self.entrance(source)))
    }

    pub fn entrance(&self, source: &Schedule) -> Entrance {
        let starts = &self.source_starts.agents[source.first_start as usize..];
        let places = || starts[..source.starts as usize].iter().map(|it| it.position.into());
        let (low, high) =
            (places().fold(Vec3::MAX, Vec3::min), places().fold(Vec3::MIN, Vec3::max));
        let radius = self.groups[source.group as usize].largest_radius();
        Entrance { center: low.midpoint(high), radius, half_size: 0.5 * (high - low), padding: 0.0 }
    }
}
