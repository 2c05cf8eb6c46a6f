//! The overlays of the neighbour grid and of a route field, built only when switched on.

use super::layer::{Layer, Shape};

pub(in crate::render) fn density() -> Layer {
    Layer::new("render/density", Shape::Square)
}

pub(in crate::render) fn route_field() -> Layer {
    Layer::new("render/route_field", Shape::Square)
}
