//! The passes that work out what targets need: tracked agents, centres and trees.

use super::layout::GroupSurvey;
use super::program::{Op, Program, Workgroups};
use super::{shader::Shader, sorting::Sort};
use crate::scene::plan::Plan;
use wgpu::TextureFormat::Rgba32Uint;

const NONE: u32 = u32::MAX;
const TEAMS: u32 = 64;
const TALLY_BYTES: u64 = 7 * 16;

/// No passes for a scene whose targets are all points. `base` says where agents are read from.
pub(super) fn survey(plan: &Plan, program: &mut Program, base: &Shader) -> Vec<Op> {
    let targets = &plan.targets;
    if !targets.markers.is_empty() {
        program.uniform(
            "markers",
            &Vec::from_iter(targets.markers.iter().map(|(_, at)| at.extend(0.0))),
        );
    }
    let mut ops = Vec::new();
    if !targets.tracked.is_empty() {
        let shader = program.shader(base.clone().with_file("survey/track"));
        ops.push(Op::run(shader, "track", Workgroups::covering(plan.agent_count), &[]));
    }

    let lanes = (plan.agent_count / 128).clamp(TEAMS, 8192).next_multiple_of(TEAMS);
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
    if tallies > 0 {
        program.storage("tallies", u64::from(tallies) * TALLY_BYTES);
        let shader = base.clone().with_text("lanes", format!("const LANES = {lanes}u;"));
        let shader = program.shader(shader.with_file("survey/centres"));
        let rounds = [("tally_agents", lanes / TEAMS), ("tally_lanes", 1), ("tally_teams", 1)];
        let each_group = |width| Workgroups::Fixed([width, surveys.len() as u32]);
        ops.extend(rounds.map(|(entry, width)| Op::run(shader, entry, each_group(width), &[])));
    }

    if targets.tree_cells > 0 {
        program.texture("members", Rgba32Uint, 2 * u64::from(targets.searched_members.max(1)));
        let sort = Sort {
            shader: program.shader(base.clone().with_file("survey/members")),
            last_pass: "place_members",
            table: "member_starts",
            cells: targets.tree_cells,
            agents: plan.agent_count,
        };
        ops.push(sort.pass("count_members", Workgroups::covering(plan.agent_count)));
        ops.extend(sort.ops(program, &super::stages::base_shader(plan)));
    }

    if !ops.is_empty() {
        program.uniform("group_surveys", &surveys);
        program
            .uniform("tracked", &Vec::from_iter(targets.tracked.iter().map(|&id| [id, 0, 0, 0])));
        program.texture(
            "landmarks",
            Rgba32Uint,
            2 * (2 * surveys.len() + targets.tracked.len()) as u64,
        );
    }
    ops
}
