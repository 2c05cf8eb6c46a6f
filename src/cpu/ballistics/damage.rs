//! The damage stage: each agent takes the hits of this step.

use super::*;
use crate::compile::AgentField;
use crate::scene::reading::Rule;

/// A hit, as the index of its victim and the tally of its weapon.
pub(crate) type TalliedHit = (usize, usize);

pub(crate) fn take_hits(context: &mut StepContext) {
    let (plan, mut hits) = (context.plan, std::mem::take(&mut context.hits));
    let width = plan.memory.width as usize;
    hits.sort_unstable();
    for alike in hits.chunk_by(|a, b| a == b) {
        let (index, tally) = alike[0];
        let group = &plan.scene.group[context.state.agents[index].group as usize];
        let memory = &mut context.state.memory[index * width..][..width];
        let amounts = plan.attributes.names.iter().zip(&plan.weapons.damage[tally]);
        for (value, (name, each)) in plan.memory.attributes_in_mut(memory).iter_mut().zip(amounts) {
            if group.attributes.contains_key(name) {
                *value = (*value - alike.len() as f32 * each).clamp(-Rule::LARGEST, Rule::LARGEST);
            }
        }
        if let Some(field) = plan.memory.find(AgentField::Hit) {
            memory[field.index()] = Vec4::X;
        }
    }
}
