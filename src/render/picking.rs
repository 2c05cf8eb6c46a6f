//! Which agent is under the pointer.

use super::Camera;
use crate::{Agent, Error, Simulation};
use glam::Vec2;

impl Camera {
    /// The id of the agent that is drawn nearest to `pixel`, if its body is within `reach` pixels.
    /// Of several agents that cover the pixel, the one in front is picked. Waits for the GPU and
    /// reads every agent.
    pub fn pick(
        &self,
        simulation: &Simulation,
        pixel: [f32; 2],
        size: [u32; 2],
        reach: f32,
    ) -> Result<Option<u32>, Error> {
        let plan = &simulation.plan;
        let rank = |agent: &Agent| {
            let apart = Vec2::from(self.pixel_of(agent.position, size)?).distance(pixel.into());
            let radius = plan.groups[agent.group as usize].limits.of(plan.seed, agent.id).radius;
            let depth = self.depth_of(agent.position);
            let gap = apart - radius * plan.scene.view.agent_scale * self.scale(size) / depth;
            // The bits of positive floats are in the order of their values.
            (gap <= reach).then(|| ([gap.max(0.0), depth, apart].map(f32::to_bits), agent.id))
        };
        Ok(simulation.agents()?.iter().filter_map(rank).min().map(|(_, id)| id))
    }
}
