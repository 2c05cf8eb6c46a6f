//! The fixed points and markers that behaviours aim at.

use super::layer::Layer;
use crate::compile::Plan;
use crate::render::mark::Mark;

const TARGET: u32 = 0xc9d4ea;

pub(super) fn layer(plan: &Plan) -> Option<Layer> {
    let refresh = |plan: &Plan| bytemuck::cast_slice(&marks(plan)).to_vec();
    Some(Layer { refresh: Some(refresh), ..Layer::of_marks(&marks(plan))? })
}

fn marks(plan: &Plan) -> Vec<Mark> {
    let ring_and_dot = |point| {
        [Mark::ring(point, TARGET).widened(0.0, 7.0), Mark::dot(point, TARGET).widened(0.0, 1.5)]
    };
    plan.targets.places().flat_map(ring_and_dot).collect()
}
