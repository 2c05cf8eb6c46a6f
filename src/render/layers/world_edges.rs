//! The edges of a volume that agents cannot leave.

use super::layer::{Layer, Shape};
use crate::compile::Plan;
use crate::scene::Edges;

pub(super) fn layer(plan: &Plan) -> Option<Layer> {
    let is_closed = plan.space.volume && plan.edges() != Edges::Open;
    is_closed.then(|| Layer { solid: true, ..Layer::new("render/world_edges", Shape::Lines(12)) })
}
