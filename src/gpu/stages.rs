//! The buffers and passes that a plan needs, and no others.

use super::layout::{self, Body, Status};
use super::program::{Op, Program, Stage, Workgroups};
use super::shader::Shader;
use super::{moving, sorting::RECOUNT, sorting::Sort, survey::survey};
use crate::EventKind;
use crate::scene::Integrator;
use crate::scene::plan::{Grid, Plan};
use wgpu::TextureFormat::{Rgba32Float, Rgba32Uint};

/// The constants that specialise every shader to the plan, and the shape of an agent's motion.
pub(crate) fn base_shader(plan: &Plan) -> Shader {
    let motors = plan.scene.group.iter().map(|group| group.motor.handling());
    let kinematic = motors.rfold(0, |bits, motor| bits << 1 | u64::from(motor.is_kinematic()));
    let driven_by = |name| {
        let motors = plan.scene.group.iter().map(|group| group.motor.type_name());
        group_bits(motors.rfold(0, |bits, motor| bits << 1 | u64::from(motor == name)))
    };
    let constants = [
        ("VOLUME", plan.volume.to_string()),
        ("EDGES", format!("{}u", plan.edges() as u32)),
        ("EXPLICIT", (plan.scene.integrator == Integrator::Explicit).to_string()),
        ("GROUPS", format!("{}u", plan.groups.len())),
        ("TRACKED", format!("{}u", plan.targets.tracked.len().max(1))),
        ("MARKERS", format!("{}u", plan.targets.markers.len().max(1))),
        ("MEMORY_SLOTS", format!("{}u", plan.memory_slots)),
        ("VARIETY", plan.cases.variety.to_string()),
        ("TURNS", plan.groups.iter().any(|group| group.turns).to_string()),
        ("KINEMATIC", group_bits(kinematic)),
        ("HEIGHTS", plan.height_slot().is_some().to_string()),
        ("HUMANS", driven_by("human")),
        ("CARS", driven_by("car")),
        ("FLYERS", driven_by("flyer")),
        ("OWN_GROUPS", format!("{}u", plan.own_groups)),
        ("SEAT_SLOT", format!("{}u", plan.seat_slot().unwrap_or_default().0)),
        ("GOALS", plan.targets.goals.to_string()),
        ("GOAL_SLOT", format!("{}u", plan.goal_slot().unwrap_or_default().0)),
        ("ARRIVAL_SLOT", format!("{}u", plan.arrival_slot().unwrap_or_default().0)),
        ("CHANGING", plan.turnover.is_changing().to_string()),
    ];
    let text = constants.map(|(name, value)| format!("const {name} = {value};\n")).concat();
    let kinds = EventKind::ALL.iter().enumerate();
    let kinds = kinds
        .map(|(number, kind)| format!("const EVENT_{} = {number}u;\n", kind.name().to_uppercase()));
    let text = text + &kinds.collect::<String>();
    let motion = if plan.volume { "shared/volume" } else { "shared/plane" };
    Shader::default().with_text("constants", text).with_file(motion)
}

/// One bit for each group, as WGSL.
pub(super) fn group_bits(bits: u64) -> String {
    format!("vec2u({}u, {}u)", bits as u32, bits >> 32)
}

/// Bytes of each agent in the buffers that move with it.
pub(crate) fn agent_buffers(plan: &Plan) -> [(&'static str, u64); 3] {
    [
        ("motions", layout::motion_floats(plan.volume) as u64 * 4),
        ("bodies", size_of::<Body>() as u64),
        ("memory", u64::from(plan.memory_slots) * 16),
    ]
}

pub(crate) fn build(plan: &Plan) -> Program {
    let mut program = Program::default();
    let (base, agents) = (base_shader(plan), u64::from(plan.agent_count));
    program.uniform("world", &[layout::World::new(plan)]);
    program
        .uniform("limit_ranges", &plan.groups.iter().map(|group| group.limits).collect::<Vec<_>>());
    program.storage("status", size_of::<Status>() as u64);
    for (name, bytes) in agent_buffers(plan) {
        program.storage(name, agents * bytes);
    }

    if plan.events_a_step > 0 {
        super::events::add_buffer(plan, &mut program);
    }

    let begin = program.shader(Shader::default().with_file("begin_step"));
    let mut ops = vec![Op::run(begin, "begin_step", Workgroups::ONE, &[])];
    if let Some(grid) = &plan.grid {
        ops.extend(bin(plan, grid, &mut program, &base));
        program.stages.push(Stage { name: "bin", ops: std::mem::take(&mut ops) });
    }

    let base =
        base.with_file(if plan.grid.is_some() { "shared/sorted" } else { "shared/unsorted" });
    let renew = plan.turnover.is_changing().then(|| {
        let [count_alive, renew] = super::population::passes(plan, &mut program, &base);
        program.stages[0].ops.push(count_alive);
        Stage { name: "renew", ops: vec![renew] }
    });
    let surveying = survey(plan, &mut program, &base);
    if !surveying.is_empty() {
        ops.extend(surveying);
        program.stages.push(Stage { name: "survey", ops: std::mem::take(&mut ops) });
    }
    let forming = super::formations::passes(plan, &mut program, &base);
    if !forming.is_empty() {
        ops.extend(forming);
        program.stages.push(Stage { name: "form", ops: std::mem::take(&mut ops) });
    }
    // A weapon may aim at a slot.
    let shooting = super::ballistics::passes(plan, &mut program, &base);
    if !shooting.is_empty() {
        ops.extend(shooting);
        program.stages.push(Stage { name: "weapons", ops: std::mem::take(&mut ops) });
    }
    moving::add_stages(plan, &mut program, &base, ops);
    program.stages.extend(renew);
    super::obstacles::add_tables(&mut program, &plan.obstacles);
    program
}

fn bin(plan: &Plan, grid: &Grid, program: &mut Program, base: &Shader) -> Vec<Op> {
    let agents = u64::from(plan.agent_count);
    let [(_, motion_bytes), _, (_, memory_bytes)] = agent_buffers(plan);
    program.uniform("grid", &[layout::Grid::new(grid)]);
    program.texture("sorted_motions", Rgba32Float, agents * motion_bytes / 16);
    program.texture("sorted_bodies", Rgba32Uint, agents);
    program.storage("spare_memory", agents * memory_bytes);
    let sort = Sort {
        shader: program.shader(base.clone().with_file("bin/agents")),
        last_pass: "move_agents",
        table: "cell_starts",
        cells: grid.cell_count(),
        agents: plan.agent_count,
    };
    let mut ops = vec![sort.pass("count_agents", Workgroups::covering(plan.agent_count))];
    if moving::counts_ahead(plan) {
        program.chores.push(Stage { name: RECOUNT, ops: std::mem::take(&mut ops) });
    }
    ops.extend(sort.ops(program, base));
    ops.push(Op::Swap);
    ops
}
