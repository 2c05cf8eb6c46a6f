//! The verifier must notice a shader that is wrong.

use super::gpu;
use crate::compile::Plan;
use crate::gpu::{codegen::Part, passes};
use crate::verify::verify_running;
use crate::{Scene, Simulation, Verdict};

/// In the shader files whose names have the first text, the second becomes the third.
type Fault<'a> = [&'a str; 3];

fn simulation_with(scene: &Scene, faults: &[Fault]) -> Simulation {
    let plan = Plan::new(scene).unwrap();
    let mut program = passes::build(&plan);
    for [file, right, wrong] in faults {
        let parts = program.shaders.iter_mut().flat_map(|shader| &mut shader.parts);
        let parts = Vec::from_iter(parts.filter(|part| part.name.contains(file)));
        assert!(!parts.is_empty(), "the scene does not use {file}");
        for Part { text, .. } in parts {
            assert!(text.contains(right), "{file} no longer has `{right}`");
            *text = text.replace(right, wrong);
        }
    }
    Simulation::from_program(gpu(), plan, &program).unwrap()
}

fn verdict_with(file: &str, right: &str, wrong: &str) -> Verdict {
    let flock = Scene::bundled("flock").unwrap().scaled(1500).unwrap();
    verify_running(&mut simulation_with(&flock, &[[file, right, wrong]]), 3).unwrap()
}

fn verdict_of(toml: &str, steps: u64, faults: &[Fault]) -> Verdict {
    verify_running(&mut simulation_with(&Scene::parse(toml).unwrap(), faults), steps).unwrap()
}

/// Checks that the scene passes as it is, and that each fault gives a mismatch with its phrase.
#[track_caller]
fn assert_noticed(toml: &str, steps: u64, faults: &[(Fault, &str)]) {
    let verdict = verdict_of(toml, steps, &[]);
    assert!(verdict.passed(), "{verdict:?}");
    for &(fault, phrase) in faults {
        let verdict = verdict_of(toml, steps, &[fault]);
        let is_named = verdict.mismatches.iter().any(|it| it.to_string().contains(phrase));
        assert!(!verdict.passed() && is_named, "no `{phrase}` after {fault:?}: {verdict:?}");
    }
}

#[test]
fn the_right_shaders_pass() {
    let verdict = verdict_with("cohesion", "p.strength", "p.strength");
    assert!(verdict.passed() && verdict.compared == 3 * 1500, "{verdict:?}");
}

#[test]
fn a_behaviour_that_is_five_percent_too_strong_fails() {
    let verdict = verdict_with("cohesion", "p.strength", "p.strength * 1.05");
    assert!(!verdict.passed());
    assert!(verdict.mismatches[0].to_string().contains("of `birds`"));
}

#[test]
fn a_sweep_that_misses_the_rim_fails() {
    assert!(!verdict_with("strips", "= area.radius *", "= 0.8 * area.radius *").passed());
}

#[test]
fn a_sort_that_loses_agents_fails() {
    assert!(!verdict_with("bin/sort", "return place;", "return start;").passed());
}

/// Sentries who stand exactly on the radius within which they would flee, in a crowd.
fn sentries(count: usize) -> String {
    let agents = "{ position = [13, 14] }, ".repeat(count);
    format!(
        "[[group]]\nname = 'crowd'\ncount = 1000
        [[group]]\nname = 'sentries'\nagents = [{agents}]
        steer = [{{ type = 'flee', target = [10, 10], radius = 5 }}]"
    )
}

/// Puts the GPU on the other side of the sentries' threshold, as rounding might.
const WIDER_RADIUS: Fault = ["behaviours/flee", "< radius", "< radius * 1.000001"];

#[test]
fn a_small_group_cannot_hide_its_excuses_in_a_large_one() {
    let verdict = verdict_of(&sentries(2), 1, &[WIDER_RADIUS]);
    assert!(verdict.passed() && verdict.on_threshold == 2, "{verdict:?}");

    let verdict = verdict_of(&sentries(10), 1, &[WIDER_RADIUS]);
    assert!(!verdict.passed() && verdict.mismatches.is_empty(), "{verdict:?}");
    let [failure] = &verdict.failures()[..] else { panic!("{verdict:?}") };
    assert!(failure.contains("agents of `sentries`: 10 of 10 (100.0%)"), "{failure}");
}

#[test]
fn a_result_between_the_two_sides_of_a_threshold_fails_and_says_what_differs() {
    let half = "weighted(head_along(me, -p.aim.offset, p.model, p.time_to_target), 0.5)";
    let halved =
        ["behaviours/flee", "head_along(me, -p.aim.offset, p.model, p.time_to_target)", half];
    let verdict = verdict_of(&sentries(1), 1, &[WIDER_RADIUS, halved]);
    assert_eq!((verdict.mismatches.len(), verdict.on_threshold), (1, 0), "{verdict:?}");

    let text = verdict.mismatches[0].to_string();
    assert!(text.starts_with("step 1, agent 1000 of `sentries`:\n"), "{text}");
    let line = text.lines().find(|line| line.starts_with("  velocity x: GPU 0.0")).unwrap();
    assert!(line.contains("CPU 0.0; off by ") && line.ends_with("tolerance 2.00e-4"), "{text}");
    assert!(!text.contains("rotation") && !text.contains(" z:"), "{text}");
}

#[test]
fn a_projectile_must_match_one_nudged_shot_in_full() {
    // At the very limit of the range, a rounding error of the speed visibly changes the arc.
    let toml = "gravity = 10\n[[group]]\nname = 'gun'\nagents = [{ position = [0, 0] }]
        weapon = { target = [39.996, 0], muzzle_speed = 20 }";
    let faster =
        ["ballistics/aim", "gentlest = weapon.speed;", "gentlest = weapon.speed * 1.00001;"];
    let verdict = verdict_of(toml, 1, &[faster]);
    assert!(verdict.passed() && verdict.on_threshold == 1, "{verdict:?}");

    // The landing time of a slower shot, with the velocity of the right one.
    let mixed = ["ballistics/fire", "spot, landing.z,", "spot, landing.z * 1.0004,"];
    assert_noticed(toml, 1, &[(mixed, "a projectile of agent 0 of `gun`:\n  landing time: GPU")]);
}

#[test]
fn a_large_whole_number_that_is_off_by_one_fails() {
    let toml = "[[group]]\nname = 'a'\ncount = 1
        steer = [{ type = 'states', of = [{ name = 'idle', steer = [{ type = 'seek', target = [1, 1] }] }] }]";
    let verdict_after_20_000_steps = |faults| {
        let mut simulation = simulation_with(&Scene::parse(toml).unwrap(), faults);
        let mut state = simulation.state().unwrap();
        state.memory[0].y = 20_000.0;
        simulation.restore(&state).unwrap();
        verify_running(&mut simulation, 1).unwrap()
    };
    assert!(verdict_after_20_000_steps(&[]).passed());
    let verdict = verdict_after_20_000_steps(&[[
        "behaviours/states",
        "steps + f32(held_steps)",
        "steps + 2.0",
    ]]);
    assert_eq!(
        verdict.mismatches[0].to_string(),
        "step 1, agent 0 of `a`:\n  states steps: GPU 20002, CPU 20001; must be equal"
    );
}

/// In each step three agents are due, two find room, and those who came before leave.
const TURNOVER: &str = "dt = 0.1\nmax_agents = 4
    [[group]]\nname = 'a'\nagents = [{ position = [1, 1] }, { position = [2, 2] }]
    [[source]]\ngroup = 'a'\nrate = 30\nspawn = { type = 'box', min = [0, 0], max = [5, 5] }
    [[sink]]\ntype = 'box'\nmin = [-1, -1]\nmax = [9, 9]";

#[test]
fn events_of_agents_and_sources_that_are_missing_extra_or_wrong_fail() {
    let (remove, spawn) =
        ("raise(EVENT_REMOVE, id, position);", "raise(EVENT_SPAWN, id, place.xyz);");
    let of_nobody = format!("{remove} raise(EVENT_LAND, id + 900u, position);");
    let faults = [
        (["sinks", remove, ""], "remove events: GPU 0, CPU 1"),
        (["sinks", remove, &remove.repeat(2)], "remove events: GPU 1, CPU 0"),
        (["sinks", remove, &of_nobody], "an event of agent 900"),
        (["sinks", "REMOVE, id, position", "REMOVE, id, position * 1.01"], "remove event's x"),
        (["shared/events", "] = status.step;", "] = status.step - 1u;"], "event's step: GPU 0"),
        (["sources", spawn, ""], "new agent 2 of `a`:\n  spawn events: GPU 0, CPU 1"),
        (["sources", spawn, &spawn.repeat(2)], "spawn events: GPU 1, CPU 0"),
    ];
    assert_noticed(TURNOVER, 2, &faults);
}

/// In the first step one gun hits, one misses and one is out of range; in the second, a fourth
/// finds its only projectile still in flight.
const GUNS: &str = "dt = 0.5\ngroup = [
    { name = 'mark', agents = [{ position = [5, 0] }] },
    { name = 'a', agents = [{ position = [0, 0] }], weapon = { target = [5, 0], muzzle_speed = 30, groups = ['mark'] } },
    { name = 'b', agents = [{ position = [0, 9] }, { position = [900, 9] }], weapon = { target = [5, 9], muzzle_speed = 30 } },
    { name = 'c', agents = [{ position = [0, 20] }], weapon = { target = [5, 20], muzzle_speed = 30, arc = 'high', reload = 0, max_projectiles = 1 } },
]";

#[test]
fn events_and_counts_of_weapons_that_are_missing_extra_or_wrong_fail() {
    let fire = "raise(EVENT_FIRE, me.id, muzzle);";
    let faults = [
        (["ballistics/fire", fire, &fire.repeat(2)], "fire events: GPU 1, CPU 0"),
        (["ballistics/fire", "EVENT_NO_SOLUTION", "EVENT_FIRE"], "no_solution events: GPU 0"),
        (["ballistics/fly", "IMPACT, shot.shooter", "IMPACT, 0u"], "impact events: GPU 0, CPU 1"),
        (["ballistics/fly", "* hit.fraction", "* hit.fraction * 0.99"], "hit event's x"),
        (["ballistics/fire", "blocked_shots, 1u", "blocked_shots, 2u"], "blocked_shots: GPU +2"),
    ];
    assert_noticed(GUNS, 2, &faults);
}

#[test]
fn a_wrong_count_of_arrivals_spawns_or_dropped_events_fails() {
    let faults = [
        (["shared/arrival", "arrived, 1u", "arrived, 2u"], "arrived: GPU +4, CPU +2"),
        (["renew", "blocked, due -", "blocked, 1u + due -"], "blocked_spawns: GPU +2, CPU +1"),
        (["shared/events", "dropped_low, 1u", "dropped_low, 0u"], "dropped_events: GPU +0, CPU +3"),
    ];
    assert_noticed(&format!("max_events = 3\n{TURNOVER}"), 2, &faults);
}

#[test]
fn a_wrong_count_of_contacts_capped_searches_or_overlap_fails() {
    let heap = "max_candidates = 16\ndt = 0.1
        obstacle = [{ type = 'wall', points = [[10.0, 0.0], [10.0, 20.0]] }]
        [[group]]\nname = 'runner'\nradius = 0.5\nagents = [{ position = [9.4, 10], velocity = [2, 0] }]
        [[group]]\nname = 'heap'\ncount = 40\nspawn = { type = 'disc', center = [30, 30], radius = 1 }
        avoidance = { type = 'orca' }";
    let faults = [
        (["motors/solid", "contacts_in_step, 1u", "contacts_in_step, 0u"], "wall_contacts: GPU +0"),
        (["bin/sweep", "capped_in_step, 1u", "capped_in_step, 2u"], "capped_searches: GPU +80"),
        (
            ["avoidance/orca", "u32>(deepest_overlap)", "u32>(0.9 * deepest_overlap)"],
            "worst_overlap",
        ),
    ];
    assert_noticed(heap, 1, &faults);
}

#[test]
fn a_count_beyond_what_the_agents_outside_the_sample_could_add_fails() {
    let toml = "[[group]]\nname = 'a'\ncount = 5000\ngoal = [5, 5]\narrival_radius = 900";
    let faults = [
        (["shared/arrival", "arrived, 1u", "arrived, 2u"], "to +5000"),
        (["shared/arrival", "arrived, 1u", "arrived, 0u"], "arrived: GPU +0"),
    ];
    assert_noticed(toml, 1, &faults);
}

#[test]
fn comparing_nothing_is_no_pass() {
    let no_twin = "[behaviour.drift]\nwgsl = 'fn steer(me: Agent, p: Parameters) -> vec3f { return me.left; }'
        [[group]]\nname = 'a'\ncount = 7\nsteer = [{ type = 'custom', name = 'drift' }]";
    for (toml, steps, cause) in [
        ("[[group]]\nname = 'a'\ncount = 0", 3, "no agent was alive"),
        ("[[group]]\nname = 'a'\ncount = 1", 0, "no agent was alive"),
        (no_twin, 3, "no Rust twin of `drift`"),
    ] {
        let verdict = verdict_of(toml, steps, &[]);
        assert!(!verdict.passed() && verdict.failures()[0].contains(cause), "{verdict:?}");
    }
}
