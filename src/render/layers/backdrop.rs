//! The floor and frame of a plane, or the sky and ground of a volume.

use super::layer::{Layer, Shape};
use crate::compile::Plan;

pub(super) fn layer(_: &Plan) -> Option<Layer> {
    Some(Layer { solid: true, ..Layer::new("render/backdrop", Shape::Square) })
}
