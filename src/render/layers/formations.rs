//! The slots and anchors of formations, and the cover of overwatch.

use super::agents;
use super::layer::{Layer, Shape};
use crate::compile::{AgentField, Plan};
use crate::render::mark::Mark;
use crate::scene::Pattern;

const COVER: u32 = 0x6d7ea8;

pub(super) fn slots(plan: &Plan) -> Option<Layer> {
    let layer = Layer::new("render/slots", Shape::Square);
    let instances = |plan: &Plan| plan.census.capacity;
    let is_wanted = plan.scene.view.slots && plan.memory.has(AgentField::Formation);
    let mut streams = agents::streams(plan);
    // The shader reads neither the up vector nor the height.
    streams.pop();
    is_wanted.then_some(Layer { streams, instances, ..layer })
}

pub(super) fn cover(plan: &Plan) -> Option<Layer> {
    let mut marks = Vec::new();
    for formation in &plan.scene.formation {
        if let Some(Pattern::Overwatch(watch)) = &formation.pattern {
            let ring = |at: &crate::scene::Vector| {
                Mark::ring(at.get(), COVER).widened(0.4 * watch.spacing, 0.0)
            };
            marks.extend(watch.cover.iter().map(ring));
        }
    }
    Layer::of_marks(&marks)
}
