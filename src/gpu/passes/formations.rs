//! The formations stage: gathers each squad, moves its pattern, and assigns and places its slots.

use super::common::buffers::agent_shader;
use crate::compile::Plan;
use crate::compile::formations::{FormationRecord, PatternRecord};
use crate::gpu::runtime::{Op, Program, Storage, Texture, Uniform, row_width};
use crate::scene::FormationKind;
use glam::Vec4;

const FORMATIONS: Uniform<FormationRecord> = Uniform::named("formations");
const FORMATION_OF_GROUP: Uniform<[u32; 4]> = Uniform::named("formation_of_group");
const PLAY_PATTERNS: Uniform<PatternRecord> = Uniform::named("play_patterns");
const FORMATION_TABLE: Texture<Vec4> = Texture::named("formation_table");
const SLOT_HOLDERS: Storage<u32> = Storage::named("slot_holders");
const SQUAD_AGENTS: Storage<[u32; 2]> = Storage::named("squad_agents");
const FRAMES: Texture<Vec4> = Texture::named("frames");
const SLOT_TARGETS: Texture<Vec4> = Texture::named("slot_targets");

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let (all, agents) = (&plan.formations, plan.census.capacity);
    let of_group = all.member_of.iter().map(|formation| [formation.unwrap_or(u32::MAX), 0, 0, 0]);
    program.uniform(FORMATIONS, &all.records);
    program.uniform(FORMATION_OF_GROUP, &Vec::from_iter(of_group));
    program.uniform(PLAY_PATTERNS, &all.patterns);
    program.table(FORMATION_TABLE, &all.table);
    program.storage(SLOT_HOLDERS, all.slots);
    program.storage(SQUAD_AGENTS, all.squads);
    program.texture(FRAMES, 4 * all.squads);
    program.texture(SLOT_TARGETS, 2 * agents);

    let shader = agent_shader(plan)
        .with_constant("FORMATIONS", all.records.len())
        .with_constant("PATTERNS", all.patterns.len())
        .with_constant("SHAPES", all.patterns.iter().fold(0_u32, |bits, it| bits | 1 << it.shape))
        .with_constant("SQUADS", all.squads)
        .with_constant("SLOTS", all.slots)
        .with_constant("SQUADS_IN_A_ROW", row_width(all.squads))
        .with_constant("SLOTS_IN_A_ROW", row_width(all.slots))
        .with_constant("ROLES", all.records.iter().any(|formation| formation.roles > 0))
        .with_constant("ANY_EMERGENT", all.records.iter().any(|it| it.is(FormationKind::Emergent)))
        .with_file("formations/squads")
        .with_file("formations/assignment")
        .with_file("formations/slots")
        .with_file(if plan.obstacles.is_empty() {
            "formations/open_ground"
        } else {
            "formations/squeeze"
        });
    let shader = program.shader(shader);
    vec![
        shader.for_each("clear_slots", all.slots),
        shader.for_each("gather", agents),
        shader.for_each("update_squads", all.squads),
        shader.for_each("reassign_slots", all.squads),
        shader.for_each("place_slots", agents),
    ]
}
