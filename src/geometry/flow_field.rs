//! A flow as velocities at the nodes of an even grid.

use glam::{UVec3, Vec3, Vec4};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct FlowField {
    /// Along x first, then y, then z.
    pub vectors: Arc<[Vec4]>,
    pub nodes: UVec3,
    /// The places of the first node and the last.
    pub min: Vec3,
    pub max: Vec3,
}

impl FlowField {
    /// The velocity that a function gives at each node.
    pub fn sampled(&self, velocity: impl Fn(Vec3) -> Vec3) -> Arc<[Vec4]> {
        (0..self.nodes.element_product())
            .map(|index| velocity(self.place(index)).extend(0.0))
            .collect()
    }

    /// Where the node with this index is.
    pub fn place(&self, index: u32) -> Vec3 {
        let node = UVec3::new(index, index / self.nodes.x, index / (self.nodes.x * self.nodes.y));
        let share = (node % self.nodes).as_vec3() / (self.nodes.as_vec3() - 1.0).max(Vec3::ONE);
        self.min + (self.max - self.min) * share
    }

    pub fn cells_per_length(&self) -> Vec3 {
        (self.nodes.as_vec3() - 1.0) / (self.max - self.min).max(Vec3::splat(1e-9))
    }

    /// The velocity at a point, interpolated. Twin of `flow_at` in `shaders/guides/flow.wgsl`.
    pub fn flow_at(&self, point: Vec3) -> Vec3 {
        let last = self.nodes - 1;
        let place =
            ((point - self.min) * self.cells_per_length()).clamp(Vec3::ZERO, last.as_vec3());
        let (low, share) = (place.as_uvec3(), place.fract());
        let high = (low + 1).min(last);
        let node = |x, y, z| self.vectors[((z * self.nodes.y + y) * self.nodes.x + x) as usize];
        let row = |y, z| node(low.x, y, z).lerp(node(high.x, y, z), share.x);
        let layer = |z| row(low.y, z).lerp(row(high.y, z), share.y);
        layer(low.z).lerp(layer(high.z), share.z).truncate()
    }
}
