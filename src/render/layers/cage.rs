//! The edges of a volume that agents cannot leave.

use super::{Layer, Plan, Shape};
use crate::scene::Edges;

pub(super) fn layer(plan: &Plan) -> Option<Layer> {
    let is_closed = plan.volume && plan.edges() != Edges::Open;
    is_closed.then(|| Layer { solid: true, ..Layer::new("render/cage", Shape::Lines(12)) })
}
