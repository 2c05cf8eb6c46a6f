//! The survey stage: finds tracked agents, the centres of groups, and trees of their members.

use super::common::{buffers::agent_shader, layout::GroupSurvey, sort::Sort};
use crate::compile::Plan;
use crate::gpu::runtime::{Op, Program, Storage, Texture, Uniform, Workgroups};
use glam::Vec4;

const GROUP_SURVEYS: Uniform<GroupSurvey> = Uniform::named("group_surveys");
const TRACKED: Uniform<[u32; 4]> = Uniform::named("tracked");
const LANDMARKS: Texture<[u32; 4]> = Texture::named("landmarks");
const TALLIES: Storage<[Vec4; 7]> = Storage::named("tallies");
const MEMBERS: Texture<[u32; 4]> = Texture::named("members");
pub(crate) const MEMBER_STARTS: Texture<u32> = Texture::named("member_starts");

const NONE: u32 = u32::MAX;
const PARTIAL_TALLIES: u32 = 64;

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let (targets, agents, base) = (&plan.targets, plan.census.capacity, agent_shader(plan));
    let lanes = (agents / 128).clamp(PARTIAL_TALLIES, 8192).next_multiple_of(PARTIAL_TALLIES);
    let mut tallies = 0;
    let surveys = Vec::from_iter(targets.groups.iter().map(|group| {
        tallies += if group.surveyed { lanes } else { 0 };
        GroupSurvey {
            first_tally: if group.surveyed { tallies - lanes } else { NONE },
            first_cell: group.tree.map_or(NONE, |tree| tree.first_cell),
            depth: group.tree.map_or(0, |tree| tree.depth),
            padding: 0,
        }
    }));
    program.uniform(GROUP_SURVEYS, &surveys);
    program.uniform(TRACKED, &Vec::from_iter(targets.tracked.iter().map(|&id| [id, 0, 0, 0])));
    program.texture(LANDMARKS, 2 * (2 * surveys.len() + targets.tracked.len()) as u64);

    let mut ops = Vec::new();
    if !targets.tracked.is_empty() {
        ops.push(program.shader(base.clone().with_file("survey/track")).for_each("track", agents));
    }
    if tallies > 0 {
        program.storage(TALLIES, tallies);
        let shader =
            program.shader(base.clone().with_constant("LANES", lanes).with_file("survey/centres"));
        for (entry, width) in
            [("tally_agents", lanes / PARTIAL_TALLIES), ("tally_lanes", 1), ("tally_partials", 1)]
        {
            ops.push(shader.run(entry, Workgroups::Fixed([width, surveys.len() as u32])).into());
        }
    }
    if targets.tree_cells > 0 {
        program.texture(MEMBERS, 2 * targets.searched_members.max(1));
        let sort = Sort {
            shader: program.shader(base.with_file("survey/members")),
            last_entry: "place_members",
            starts: MEMBER_STARTS,
            cells: targets.tree_cells,
            agents,
        };
        ops.push(sort.run("count_members", Workgroups::covering(agents)));
        ops.extend(sort.ops(program));
    }
    ops
}
