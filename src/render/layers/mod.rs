//! A picture is a stack of layers. Each is plain data that needs no device: a shader with the
//! entry points `vertex` and `fragment`, a shape, and the buffers that its instances come from.

mod agents;
mod backdrop;
mod cage;
mod formations;
mod guides;
mod map;
mod obstacles;
pub(super) mod overlays;
mod projectiles;
mod targets;
mod terrain;
pub(super) mod trails;

use super::mark::Mark;
use crate::gpu::{shader::Shader, stages};
use crate::scene::plan::Plan;

/// The layers that a plan needs, from the back to the front.
pub(super) fn of(plan: &Plan) -> Vec<Layer> {
    [
        backdrop::layer,
        cage::layer,
        terrain::platforms,
        terrain::jumps,
        guides::layer,
        map::layer,
        obstacles::flat,
        obstacles::solids,
        targets::layer,
        formations::cover,
        formations::slots,
        terrain::plumb_lines,
        projectiles::rings,
        projectiles::shadows,
        projectiles::plumb_lines,
        agents::layer,
        projectiles::bodies,
    ]
    .iter()
    .filter_map(|layer| layer(plan))
    .collect()
}

#[derive(Debug)]
pub(super) struct Layer {
    /// The shader, under `shaders/`.
    pub file: &'static str,
    pub shape: Shape,
    /// Whether it replaces what is behind it. Other layers blend, and leave the depth alone.
    pub solid: bool,
    pub streams: Vec<Stream>,
    pub instances: fn(&Plan) -> u32,
    /// If not empty, the instances themselves: the first stream reads these bytes.
    pub contents: Vec<u8>,
    /// What the shader reads as `layer_table`, if anything.
    pub table: Vec<u8>,
    /// New contents of the same length for each frame, where they can change.
    pub refresh: Option<fn(&Plan) -> Vec<u8>>,
}

/// How one instance's vertices are joined.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    /// A strip of two triangles.
    Square,
    /// So many separate lines.
    Lines(u32),
    /// The faces of a closed body, counter-clockwise from outside.
    Mesh(&'static [[u16; 3]]),
}

/// A buffer of the simulation, read once for each instance.
#[derive(Debug)]
pub(super) struct Stream {
    pub buffer: &'static str,
    pub stride: u64,
    pub attributes: Vec<wgpu::VertexAttribute>,
}

impl Layer {
    /// One instance that is not solid and reads no stream.
    fn new(file: &'static str, shape: Shape) -> Self {
        Self {
            file,
            shape,
            solid: false,
            streams: Vec::new(),
            instances: |_| 1,
            contents: Vec::new(),
            table: Vec::new(),
            refresh: None,
        }
    }

    /// Draws the marks in their order; nothing if there are none.
    fn of_marks(marks: &[Mark]) -> Option<Self> {
        let (stride, attributes) = (size_of::<Mark>() as u64, Mark::ATTRIBUTES.into());
        (!marks.is_empty()).then(|| Self {
            streams: vec![Stream { buffer: "marks", stride, attributes }],
            contents: bytemuck::cast_slice(marks).to_vec(),
            ..Self::new("render/marks", Shape::Square)
        })
    }

    pub fn shader(&self, plan: &Plan) -> Shader {
        stages::base_shader(plan).with_file(self.file)
    }
}
