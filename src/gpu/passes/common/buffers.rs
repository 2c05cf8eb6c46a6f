//! The resources that any stage may use.

use super::layout::{self, Body, EventsHeader, Status, World};
use crate::compile::{LimitRanges, Plan};
use crate::gpu::codegen::{Shader, base_shader, event_words};
use crate::gpu::runtime::{Program, Storage, Uniform};
use glam::Vec4;

const WORLD: Uniform<World> = Uniform::named("world");
const LIMIT_RANGES: Uniform<LimitRanges> = Uniform::named("limit_ranges");
const PHASE_STARTS: Uniform<[u32; 4]> = Uniform::named("phase_starts");
pub(crate) const MARKERS: Uniform<Vec4> = Uniform::named("markers");
pub(crate) const STATUS: Storage<Status> = Storage::named("status");
/// [`layout::motion_floats`] for each agent.
pub(crate) const MOTIONS: Storage<f32> = Storage::named("motions");
pub(crate) const BODIES: Storage<Body> = Storage::named("bodies");
pub(crate) const MEMORY: Storage<Vec4> = Storage::named("memory");
/// An [`EventsHeader`], and then [`event_words`] for each event.
pub(crate) const EVENTS: Storage<u8> = Storage::named("events");

pub(crate) fn add(plan: &Plan, program: &mut Program) {
    program.uniform(WORLD, &[World::new(plan)]);
    let mut limits = Vec::from_iter(plan.groups.iter().map(|group| group.limits));
    if plan.has_limits_from_attributes() {
        limits.extend(
            plan.groups.iter().map(|group| LimitRanges::of_sources(&group.limit_attributes)),
        );
    }
    program.uniform(LIMIT_RANGES, &limits);
    if plan.phases.starts.len() > 1 {
        let rows = plan.phases.starts.iter().map(|&[step, layout]| [step, layout, 0, 0]);
        program.uniform(PHASE_STARTS, &Vec::from_iter(rows));
    }
    program.uniform(MARKERS, &marker_places(plan));
    program.storage(STATUS, 1_u32);
    for (buffer, bytes) in of_agents(plan) {
        program.storage(buffer, u64::from(plan.census.capacity) * bytes);
    }
    if plan.events_per_step > 0 {
        let header = EventsHeader { capacity: plan.event_capacity(), ..Default::default() };
        let size = size_of::<EventsHeader>() + header.capacity as usize * 4 * event_words(plan);
        program.filled_storage(EVENTS, size as u64, bytemuck::bytes_of(&header));
    }
}

/// The buffers whose entries move with their agent, and the bytes of an entry.
pub(crate) fn of_agents(plan: &Plan) -> [(Storage<u8>, u64); 3] {
    [
        (MOTIONS.untyped(), layout::motion_floats(plan.space.volume) as u64 * 4),
        (BODIES.untyped(), size_of::<Body>() as u64),
        (MEMORY.untyped(), u64::from(plan.memory.width) * 16),
    ]
}

pub(crate) fn marker_places(plan: &Plan) -> Vec<Vec4> {
    plan.targets.markers.iter().map(|(_, at)| at.extend(0.0)).collect()
}

/// The base of a shader that reads the agents after the bin stage.
pub(crate) fn agent_shader(plan: &Plan) -> Shader {
    base_shader(plan).with_file(if plan.grid.is_some() {
        "shared/sorted"
    } else {
        "shared/unsorted"
    })
}
