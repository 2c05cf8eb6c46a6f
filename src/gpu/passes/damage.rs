//! The damage stage: takes the damage of this step's hits from the agents' attributes.

use super::common::buffers::agent_shader;
use crate::compile::Plan;
use crate::gpu::runtime::{Op, Program, Storage, Uniform};

const HIT_TALLIES: Storage<u32> = Storage::named("hit_tallies");
const DAMAGE: Uniform<f32> = Uniform::named("damage");

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let (agents, weapons) = (plan.census.capacity, plan.weapons.damage.len());
    let of_groups = plan.scene.group.iter().map(|group| {
        let names = plan.attributes.names.iter();
        names.map(|name| f32::from(group.attributes.contains_key(name))).collect()
    });
    let mut rows = Vec::from_iter(plan.weapons.damage.iter().cloned().chain(of_groups));
    rows.iter_mut().for_each(|row| row.resize(4 * plan.memory.attribute_fields(), 0.0));
    program.uniform(DAMAGE, &rows.concat());
    program.storage(HIT_TALLIES, u64::from(agents) * weapons as u64);
    let shader =
        agent_shader(plan).with_constant("WEAPONS", weapons).with_file("ballistics/damage");
    vec![program.shader(shader).for_each("take_hits", agents)]
}
