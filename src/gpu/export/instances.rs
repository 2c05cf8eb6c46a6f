//! The agents in a form that the host's own pipeline can draw.

use crate::compile::Plan;
use crate::gpu::codegen::{Shader, base_shader};
use crate::gpu::runtime::AgentPass;
use crate::{Error, Simulation};

/// Which way is up for the host. Both are right-handed, and a model faces +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UpAxis {
    /// As in a scene.
    Z,
    /// A scene's (x, y, z) becomes (x, z, −y).
    Y,
}

/// One entry of [`Instances`]: 32 bytes, whose layout will not change.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Instance {
    /// Where the agent is.
    pub position: [f32; 3],
    /// Its id, or [`Instance::NOBODY`].
    pub id: u32,
    /// A unit quaternion (x, y, z, w), times 32,767.
    pub orientation: [i16; 4],
    /// An index into [`Scene::group`](crate::Scene::group).
    pub group: u32,
    /// Its radius; 0 in an empty entry, so that a model scaled by the radius vanishes.
    pub radius: f32,
}

impl Instance {
    /// The id in an entry that holds no agent.
    pub const NOBODY: u32 = u32::MAX;

    /// The fields at shader locations 0 to 4, as `vec3f`, `u32`, `vec4f`, `u32` and `f32`.
    pub const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Uint32, 2 => Snorm16x4, 3 => Uint32, 4 => Float32],
    };

    /// An entry from a copy of the buffer that has been read back.
    pub fn from_bytes(bytes: &[u8; 32]) -> Self {
        use bytemuck::pod_read_unaligned as read;
        Self {
            position: read(&bytes[..12]),
            id: read(&bytes[12..16]),
            orientation: read(&bytes[16..24]),
            group: read(&bytes[24..28]),
            radius: read(&bytes[28..]),
        }
    }
}

/// A buffer of one [`Instance`] for each agent that a simulation has room for. Their order changes
/// from step to step.
#[derive(Debug)]
pub struct Instances {
    pass: AgentPass,
    buffer: wgpu::Buffer,
    attributes: wgpu::Buffer,
    count: u32,
}

pub(super) const ENTRY: &str = "export_instances";

pub(super) fn shader(plan: &Plan, up: UpAxis) -> Shader {
    base_shader(plan).with_constant("Y_UP", up == UpAxis::Y).with_file("export/instances")
}

impl Instances {
    /// Makes the buffer for one simulation.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if the device cannot bind a buffer that large.
    pub fn new(simulation: &Simulation, up: UpAxis) -> Result<Self, Error> {
        use wgpu::BufferUsages as Usage;
        let (device, count) = (simulation.gpu.device(), simulation.plan.census.capacity);
        let buffer = |label, each: usize| {
            let size = (u64::from(count.max(1)) * each as u64).max(4);
            let most = device.limits().max_storage_buffer_binding_size;
            if size > most {
                return Err(Error::Argument(format!(
                    "{count} {label} take {size} bytes, and the device binds at most {most}"
                )));
            }
            let usage = Usage::VERTEX | Usage::STORAGE | Usage::COPY_SRC;
            let buffer = wgpu::BufferDescriptor {
                label: Some(label),
                size,
                usage,
                mapped_at_creation: false,
            };
            simulation.gpu.guarded(|| device.create_buffer(&buffer))
        };
        Ok(Self {
            buffer: buffer("instances", size_of::<Instance>())?,
            attributes: buffer("rows of attributes", 4 * simulation.plan.memory.attributes)?,
            pass: AgentPass::new(&simulation.gpu, &shader(&simulation.plan, up), ENTRY)?,
            count,
        })
    }

    /// Records the pass that fills the buffer with the agents as they are after the steps recorded
    /// so far. `simulation` must be the one that the buffer was made for.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, simulation: &Simulation) {
        simulation.executor.pending.record(encoder);
        let own = [("instances", &self.buffer), ("instance_attributes", &self.attributes)];
        simulation.bind(&self.pass, &own).record(encoder);
    }

    /// The buffer, usable as vertices, as storage and as the source of a copy.
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    /// A second such buffer with a row for each instance, in the same order: an `f32` for each of
    /// [`Scene::attribute_names`](crate::Scene::attribute_names). An empty entry has zeros.
    pub fn attributes(&self) -> &wgpu::Buffer {
        &self.attributes
    }

    /// How many instances to draw.
    pub fn count(&self) -> u32 {
        self.count
    }
}
