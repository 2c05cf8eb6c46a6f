//! The renderer's own buffers.

use crate::Simulation;

pub(super) fn buffer(
    simulation: &Simulation,
    contents: &[u8],
    usage: wgpu::BufferUsages,
) -> wgpu::Buffer {
    simulation.gpu.filled("draw", contents, usage)
}
