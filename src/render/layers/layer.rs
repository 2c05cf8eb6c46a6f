//! One layer of a picture.

use crate::compile::Plan;
use crate::gpu::codegen::{Shader, base_shader};
use crate::gpu::runtime::Storage;
use crate::render::mark::Mark;

#[derive(Debug)]
pub(crate) struct Layer {
    /// The shader, under `shaders/`.
    pub file: &'static str,
    pub shape: Shape,
    /// Whether the layer is opaque and writes depth. Other layers blend, and only test depth.
    pub solid: bool,
    pub streams: Vec<Stream>,
    pub instances: fn(&Plan) -> u32,
    /// The instance data, unless the instances come from the simulation's buffers.
    pub contents: Vec<u8>,
    /// What the shader reads as `layer_table`, if anything.
    pub table: Vec<u8>,
    /// Makes new `contents` of the same length for each frame, in a layer that can move.
    pub refresh: Option<fn(&Plan) -> Vec<u8>>,
}

/// How one instance's vertices are joined.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// A strip of two triangles.
    Square,
    /// This many separate lines.
    Lines(u32),
    /// The faces of a closed body, counter-clockwise from outside.
    Mesh(&'static [[u16; 3]]),
}

/// A buffer that is read once for each instance.
#[derive(Debug)]
pub(crate) struct Stream {
    /// A buffer of the simulation, or `None` for the layer's own `contents`.
    pub buffer: Option<Storage<u8>>,
    pub stride: u64,
    pub attributes: Vec<wgpu::VertexAttribute>,
}

impl Layer {
    /// One instance that is not solid and reads no stream.
    pub(super) fn new(file: &'static str, shape: Shape) -> Self {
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
    pub(super) fn of_marks(marks: &[Mark]) -> Option<Self> {
        let (stride, attributes) = (size_of::<Mark>() as u64, Mark::ATTRIBUTES.into());
        (!marks.is_empty()).then(|| Self {
            streams: vec![Stream { buffer: None, stride, attributes }],
            contents: bytemuck::cast_slice(marks).to_vec(),
            ..Self::new("render/marks", Shape::Square)
        })
    }

    pub fn shader(&self, plan: &Plan) -> Shader {
        base_shader(plan).with_file(self.file)
    }
}
