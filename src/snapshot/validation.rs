//! Whether the numbers in a snapshot can be those of its scene. A checksum catches only accidental
//! damage, and the back ends use some of these numbers as indices.

use crate::Agent;
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::routes::{FIRST_GOAL_NODE, GOAL_NODES, GROUP_KEYS, Moving};
use crate::compile::{AgentField, Plan};
use glam::Vec4;

/// Beyond anything that a run reaches, and still finite when squared.
pub(super) const LARGEST: f32 = 1e18;

pub(super) fn is_valid(state: &State, plan: &Plan) -> bool {
    let State { agents, memory, shared, .. } = state;
    let has_valid_formation_field = |(index, agent)| {
        plan.memory.find(AgentField::Formation).is_none_or(|place| {
            is_valid_formation_field(state.memory_of(index)[place.index()], agent, plan)
        })
    };
    let pool = PoolEntry::from_words(shared.get(PoolEntry::POOL).map_or(&[], Vec::as_slice));
    memory.len() == agents.len() * plan.memory.width as usize
        && agents.iter().all(|agent| is_valid_agent(agent, plan))
        && agents.iter().enumerate().all(has_valid_formation_field)
        && plan.routes.as_ref().is_none_or(|routes| routes.can_follow(state))
        && pool.iter().all(|entry| entry.owner == 0 || is_valid_projectile(entry, plan))
}

/// Whether the saved goal nodes and fields fit the scene's routes. A change to the lattice or the moving goals
/// since the snapshot can also make this false.
pub(super) fn matches_routes(state: &State, plan: &Plan) -> bool {
    let Some(routes) = &plan.routes else { return true };
    let is_known = |(field, goal): (usize, &Moving)| {
        let count = if matches!(goal, Moving::Group(_)) { GROUP_KEYS } else { routes.grid.nodes };
        state.published_goal_node(field) < FIRST_GOAL_NODE + count
    };
    routes.made(state)
        && state.shared.get(GOAL_NODES).is_none_or(|words| words.len() >= 2 * routes.moving.len())
        && routes.moving.iter().enumerate().all(is_known)
}

fn is_valid_agent(agent: &Agent, plan: &Plan) -> bool {
    let is_in_its_group = match plan.census.group_at_the_start(agent.id) {
        Some(group) => agent.group as usize == group,
        None => (agent.group as usize) < plan.census.own_groups,
    };
    let numbers =
        agent.position.into_iter().chain(agent.velocity).chain([agent.orientation, agent.rotation]);
    // In a plane, z is kept in the height field.
    let is_in_space = plan.space.volume || (agent.position[2] == 0.0 && agent.velocity[2] == 0.0);
    is_in_its_group
        && is_in_space
        && agent.id != u32::MAX
        && numbers.map(f32::abs).all(|size| size <= LARGEST)
}

/// `shaders/formations/tables.wgsl` says what the formation field holds.
fn is_valid_formation_field(field: Vec4, agent: &Agent, plan: &Plan) -> bool {
    let all = &plan.formations;
    let own =
        (agent.group as usize).checked_sub(plan.census.own_groups).map(|own| &all.records[own]);
    let has_cover = own.filter(|own| own.overwatch != 0 && field.z >= 1.0).is_none_or(|own| {
        let places = all.patterns[own.first_pattern as usize].count;
        field.z + 2.0 <= (places / own.slots.div_ceil(2)) as f32
    });
    field.x.fract() == 0.0
        && (-(all.squads as f32)..=all.slots as f32).contains(&field.x)
        && field.w <= 1.0
        && field.abs().max_element() <= LARGEST
        && has_cover
}

fn is_valid_projectile(entry: &PoolEntry, plan: &Plan) -> bool {
    let vectors = [entry.start, entry.velocity, entry.position].map(|it| it.to_array());
    let rest = [entry.landing.x, entry.landing.y, entry.landing_time, entry.node_time];
    entry.owner as usize <= plan.weapons.of_groups.len()
        && entry.age < u32::MAX / 2
        && vectors.into_iter().flatten().chain(rest).chain(entry.node).all(f32::is_finite)
}
