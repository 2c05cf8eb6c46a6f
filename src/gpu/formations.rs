//! The passes of formations: muster, lead the squads, reseat, and place the slots.

use super::program::{Op, Program, WORKGROUP, Workgroups, dispatch_shape};
use super::shader::Shader;
use crate::scene::FormationKind;
use crate::scene::plan::Plan;
use wgpu::TextureFormat::Rgba32Float;

/// No passes for a scene with no formation. `base` says where agents are read from.
pub(super) fn passes(plan: &Plan, program: &mut Program, base: &Shader) -> Vec<Op> {
    let all = &plan.formations;
    if all.records.is_empty() {
        return Vec::new();
    }
    let of_group = all.member_of.iter().map(|formation| [formation.unwrap_or(u32::MAX), 0, 0, 0]);
    program.uniform("formations", &all.records);
    program.uniform("formation_of_group", &Vec::from_iter(of_group));
    program.uniform("play_patterns", &all.patterns);
    program.table("formation_table", Rgba32Float, &all.table);
    program.storage("roster", u64::from(all.seats) * 4);
    program.storage("musters", u64::from(all.squads) * 8);
    program.texture("frames", Rgba32Float, u64::from(all.squads) * 4);
    program.texture("slots", Rgba32Float, u64::from(plan.agent_count) * 2);

    let numbers = [
        ("FORMATIONS", all.records.len() as u32),
        ("PATTERNS", all.patterns.len() as u32),
        ("SHAPES", all.patterns.iter().fold(0, |bits, pattern| bits | 1 << pattern.shape)),
        ("SQUADS", all.squads),
        ("SEATS", all.seats),
        ("SQUADS_IN_A_ROW", dispatch_shape(all.squads)[0] * WORKGROUP),
        ("SEATS_IN_A_ROW", dispatch_shape(all.seats)[0] * WORKGROUP),
    ];
    let flags = [
        ("ROLES", all.records.iter().any(|formation| formation.roles > 0)),
        ("ANY_EMERGENT", all.records.iter().any(|formation| formation.is(FormationKind::Emergent))),
    ];
    let constants = numbers.map(|(name, value)| format!("const {name} = {value}u;\n")).concat()
        + &flags.map(|(name, value)| format!("const {name} = {value};\n")).concat();
    let ground =
        if plan.obstacles.is_empty() { "formations/open_ground" } else { "formations/squeeze" };
    let files = ["formations/squads", "formations/seating", "formations/slots", ground];
    let shader = program.shader(
        files.into_iter().fold(base.clone().with_text("formations", constants), Shader::with_file),
    );
    let passes = [
        ("clear_roster", all.seats),
        ("muster", plan.agent_count),
        ("lead_squads", all.squads),
        ("reseat", all.squads),
        ("place_slots", plan.agent_count),
    ];
    passes.map(|(entry, count)| Op::run(shader, entry, Workgroups::covering(count), &[])).into()
}

/// The pass that follows integration where a formation is fixed. `base` has `moved_by`.
pub(super) fn carry(plan: &Plan, program: &mut Program, base: &Shader) -> Option<Op> {
    plan.formations.any_fixed().then(|| {
        let shader = program.shader(base.clone().with_file("formations/carry"));
        Op::run(shader, "carry", Workgroups::covering(plan.agent_count), &[])
    })
}
