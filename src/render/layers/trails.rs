//! The pieces that `render::trails` keeps.

use super::layer::{Layer, Shape, Stream};

/// The size of a `Piece` in `shaders/render/extend_trails.wgsl`.
pub(in crate::render) const PIECE_BYTES: u64 = 32;

pub(in crate::render) fn layer(pieces: u32) -> Layer {
    let attributes =
        wgpu::vertex_attr_array![0 => Float32x3, 1 => Uint32, 2 => Float32x3, 3 => Unorm8x4];
    let stream = Stream { buffer: None, stride: PIECE_BYTES, attributes: attributes.into() };
    Layer {
        streams: vec![stream],
        contents: vec![0; pieces as usize * PIECE_BYTES as usize],
        ..Layer::new("render/trails", Shape::Square)
    }
}
