//! Rust twins of the structs in GPU buffers. A test compares their offsets with naga's.

use crate::agent::{Agent, State, order_by_id};
use crate::compile::{self, Plan};
use crate::gpu::runtime::row_width;
use bytemuck::{Pod, Zeroable, pod_collect_to_vec, pod_read_unaligned, try_cast_slice};
use glam::{Vec3, Vec4};
use rayon::prelude::*;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct World {
    pub origin: Vec3,
    pub dt: f32,
    pub size: Vec3,
    pub seed: u32,
    pub inverse_size: Vec3,
    pub agent_count: u32,
    pub dispatch_width: u32,
    pub max_candidates: u32,
    pub gravity: f32,
    pub zero: u32,
    pub first_emitted_id: u32,
    padding: [u32; 3],
}

impl World {
    pub fn new(plan: &Plan) -> Self {
        Self {
            origin: plan.space.origin,
            dt: plan.scene.dt,
            size: plan.space.size,
            seed: plan.seed,
            inverse_size: plan.space.inverse_size(),
            agent_count: plan.census.capacity,
            dispatch_width: row_width(plan.census.capacity),
            max_candidates: plan.scene.max_candidates,
            gravity: plan.scene.gravity,
            zero: 0,
            first_emitted_id: plan.census.at_start,
            padding: [0; 3],
        }
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Grid {
    pub cells: Vec4,
    pub inverse_cells: Vec4,
    pub cell_size: Vec4,
    pub inverse_cell_size: Vec4,
    pub wrap_cells: Vec4,
}

impl Grid {
    pub fn new(grid: &compile::Grid) -> Self {
        Self {
            cells: grid.cells.as_vec3().extend(0.0),
            inverse_cells: grid.cells.as_vec3().recip().extend(0.0),
            cell_size: grid.cell_size.extend(0.0),
            inverse_cell_size: grid.cell_size.recip().extend(0.0),
            wrap_cells: grid.wrap_cells.extend(0.0),
        }
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Body {
    pub id: u32,
    pub group: u32,
    pub orientation: f32,
    pub rotation: f32,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Status {
    pub step: u32,
    pub capped_in_step: u32,
    pub capped_low: u32,
    pub capped_high: u32,
    pub sampled_searches: u32,
    pub sampled_candidates: u32,
    pub worst_overlap: f32,
    pub contacts_in_step: u32,
    pub contacts_low: u32,
    pub contacts_high: u32,
    pub arrived: u32,
    pub unreachable: u32,
    pub alive: u32,
    pub blocked: u32,
    pub blocked_shots: u32,
    pub stuck: u32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GroupSurvey {
    pub first_tally: u32,
    pub first_cell: u32,
    pub depth: u32,
    pub padding: u32,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct EventsHeader {
    pub count: u32,
    pub capacity: u32,
    pub dropped_low: u32,
    pub dropped_high: u32,
}

/// The id in an entry that holds no agent.
pub(crate) const NOBODY: u32 = u32::MAX;

/// Floats in a `Motion`: position then velocity, each half of them.
pub(crate) fn motion_floats(volume: bool) -> usize {
    if volume { 8 } else { 4 }
}

pub(crate) fn pack(agents: &[Agent], volume: bool) -> (Vec<f32>, Vec<Body>) {
    let mut motions = Vec::with_capacity(agents.len() * motion_floats(volume));
    for vector in agents.iter().flat_map(|agent| [agent.position, agent.velocity]) {
        motions.extend(&[vector[0], vector[1], vector[2], 0.0][..motion_floats(volume) / 2]);
    }
    let body =
        |&Agent { id, group, orientation, rotation, .. }| Body { id, group, orientation, rotation };
    (motions, agents.iter().map(body).collect())
}

/// Returns a function from the bytes of the motions, the bodies and, if they are given, the
/// memories of the first `entries`, to the agents among those in the order of their ids.
pub(crate) fn unpacker(plan: &Plan, entries: usize) -> impl Fn(&[&[u8]]) -> State + use<> {
    let (volume, width) = (plan.space.volume, plan.memory.width as usize);
    move |bytes| {
        let (motions, bodies) = (items::<f32>(bytes[0]), items::<Body>(bytes[1]));
        let mut order = order_by_id(&bodies[..entries], |body| body.id);
        order.truncate(order.partition_point(|&index| bodies[index as usize].id != NOBODY));
        let (half, width_bytes) = (motion_floats(volume) / 2, width * size_of::<Vec4>());
        let vector =
            |at: usize| [motions[at], motions[at + 1], if volume { motions[at + 2] } else { 0.0 }];
        let agent = |&index: &u32| {
            let Body { id, group, orientation, rotation } = bodies[index as usize];
            let [position, velocity] =
                [0, 1].map(|part| vector((2 * index as usize + part) * half));
            Agent { id, group, position, velocity, orientation, rotation }
        };
        let memory = bytes.get(2).into_iter().flat_map(|all| {
            let own =
                order.iter().map(|&index| &all[index as usize * width_bytes..][..width_bytes]);
            own.flat_map(|own| own.chunks(size_of::<Vec4>()).map(pod_read_unaligned::<Vec4>))
        });
        State {
            agents: order.par_iter().map(agent).collect(),
            memory: memory.collect(),
            ..State::default()
        }
    }
}

/// The items in some bytes, which are copied only if they are not aligned.
fn items<T: Pod>(bytes: &[u8]) -> Cow<'_, [T]> {
    try_cast_slice(bytes).map_or_else(|_| pod_collect_to_vec(bytes).into(), Cow::Borrowed)
}
