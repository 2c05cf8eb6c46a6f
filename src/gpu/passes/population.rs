//! The population stage: removes the agents that leave, and adds those of the sources.

use super::common::buffers::agent_shader;
use crate::agent::State;
use crate::compile::{Area, Entrance, Plan, Removal, Schedule};
use crate::gpu::codegen::GroupSet;
use crate::gpu::runtime::{Op, Program, ShaderId, Storage, Texture, Uniform, Workgroups};
use glam::{Vec3, Vec4};

pub(crate) const SOURCES: Uniform<Schedule> = Uniform::named("sources");
const SINKS: Uniform<Area> = Uniform::named("sinks");
const REMOVALS: Uniform<Removal> = Uniform::named("removals");
const SOURCE_STARTS: Texture<Vec4> = Texture::named("source_starts");
const ENTRANCES: Uniform<Entrance> = Uniform::named("entrances");
/// The size of `Tries` in `shaders/population/waiting.wgsl`.
const SOURCE_TRIES: Storage<[u32; 3 * Schedule::MAX_TRIES as usize / 32 + 2]> =
    Storage::named("source_tries");
const SOURCE_WAITING: Storage<u32> = Storage::named("source_waiting");

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    program.uniform(SOURCES, &plan.population.sources);
    program.uniform(SINKS, &plan.population.sinks);
    program.uniform(REMOVALS, &plan.population.removals);
    program.table(SOURCE_STARTS, &start_texels(&plan.source_starts));
    let (shader, mut ops) = (shader(plan, program), Vec::new());
    if plan.population.waits() {
        let sources = plan.population.sources.len() as u32;
        program.uniform(ENTRANCES, &plan.entrances());
        program.storage(SOURCE_TRIES, sources);
        program.storage(SOURCE_WAITING, sources);
        program.persist(SOURCE_WAITING, Schedule::WAITING);
        ops.extend([
            shader.for_each("mark_occupied", plan.census.capacity),
            shader.for_each("mark_contested", sources * Schedule::MAX_TRIES),
            shader.run("admit", Workgroups::ONE).into(),
        ]);
    }
    ops.push(shader.for_each("renew", plan.census.capacity));
    ops
}

/// For the end of the bin stage, which has packed the agents to the front.
pub(super) fn count_alive(plan: &Plan, program: &mut Program) -> Op {
    shader(plan, program).run("count_alive", Workgroups::ONE).into()
}

fn shader(plan: &Plan, program: &mut Program) -> ShaderId {
    let shader = agent_shader(plan)
        .with_constant("SOURCES", plan.population.sources.len())
        .with_constant("SINKS", plan.population.sinks.len())
        .with_constant("LEAVE_ON_ARRIVAL", GroupSet(plan.population.leave_on_arrival));
    let removals = if plan.population.removals.is_empty() {
        "population/no_removals"
    } else {
        "population/removals"
    };
    let waiting =
        if plan.population.waits() { "population/waiting" } else { "population/no_waiting" };
    program.shader(shader.with_file("population/renew").with_file(removals).with_file(waiting))
}

fn start_texels(starts: &State) -> Vec<Vec4> {
    let mut texels = Vec::new();
    for (index, agent) in starts.agents.iter().enumerate() {
        texels.push(Vec3::from(agent.position).extend(agent.orientation));
        texels.push(Vec3::from(agent.velocity).extend(0.0));
        texels.extend(starts.memory_of(index));
    }
    texels
}
