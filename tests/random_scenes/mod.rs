//! Whole random scenes, held to what the docs promise of any scene. See `docs/testing.md`.

mod attributes;
pub mod dice;
mod forms;
mod limits;
mod meaning;
mod scenes;
mod shrinking;
mod trial;
mod values;
mod walls;

use scenes::Case;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

/// The scenes of a routine run on the CPU.
const ROUTINE: u64 = 400;

/// The schema judges each value alone, so it has these although no valid scene does.
const REFUSED: [&str; 10] = [
    "Flow/file.resolution",
    "Flow/grid.resolution",
    "PlayStep/overwatch",
    "Spawn/ball.even",
    "Spawn/box.even",
    "Spawn/disc.even",
    "Spawn/grid.even",
    "Spawn/file.even",
    "Spawn/file.heading",
    "Spawn/file.speed",
];

type Trial = fn(&Case, &throng::Scene) -> Result<(), String>;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

/// Nothing for a scene that passes or is refused.
fn failure_of(case: &Case, trial: Trial) -> Option<String> {
    let outcome = catch_unwind(AssertUnwindSafe(|| trial(case, &case.scene().ok()?).err()));
    outcome.unwrap_or(Some("panic: see above".into()))
}

fn try_scenes(routine: u64, is_extreme: bool, trial: Trial) {
    let (first, mut failed) = (setting("THRONG_FIRST_SCENE", 0), Vec::new());
    for number in first..first + setting("THRONG_SCENES", routine) {
        // With `--nocapture`, this shows a scene that never ends.
        println!("trying {number}");
        let Ok(case) = catch_unwind(|| Case::numbered(number, is_extreme)) else {
            failed.push(number);
            continue;
        };
        if setting("THRONG_SCENES", routine) == 1 {
            println!("{case}");
        }
        let Some(failure) = failure_of(&case, trial) else { continue };
        let is_alike = |other: String| other.split(':').next() == failure.split(':').next();
        let time = Duration::from_secs(setting("THRONG_SHRINK_SECONDS", 1));
        let case =
            shrinking::shrunk(case, time, |case| failure_of(case, trial).is_some_and(is_alike));
        println!(
            "scene {number} fails with {}\n{case}",
            failure_of(&case, trial).unwrap_or(failure)
        );
        failed.push(number);
    }
    assert!(failed.is_empty(), "the scenes {failed:?} failed");
}

#[test]
fn usual_scenes_on_the_cpu() {
    try_scenes(ROUTINE, false, trial::on_the_cpu);
}

#[test]
fn extreme_scenes_on_the_cpu() {
    try_scenes(ROUTINE / 4, true, trial::on_the_cpu);
}

#[test]
fn usual_scenes_on_the_gpu() {
    try_scenes(3, false, trial::on_the_gpu);
}

#[test]
fn usual_scenes_pass_verify() {
    try_scenes(3, false, trial::verified);
}

#[test]
fn extreme_scenes_on_the_gpu() {
    try_scenes(1, true, trial::on_the_gpu);
}

#[test]
fn usual_and_extreme_scenes_survive_being_written_and_set() {
    try_scenes(ROUTINE, false, trial::rewritten);
    try_scenes(ROUTINE / 4, true, trial::rewritten);
}

#[test]
fn the_routine_scenes_use_every_key_and_choice_of_the_schema() {
    let (mut all, mut used) = (BTreeSet::new(), BTreeSet::new());
    forms::features(&forms::SCHEMA, None, "", &mut all);
    for number in 0..ROUTINE {
        forms::features(&forms::SCHEMA, Some(&Case::numbered(number, false).root), "", &mut used);
    }
    assert!(all.contains("Behaviour/wander.mode/face") && all.len() > 500, "{all:?}");
    let is_refused = |name: &&String| REFUSED.iter().any(|start| name.starts_with(start));
    let missing = Vec::from_iter(all.difference(&used).filter(|name| !is_refused(name)));
    assert!(missing.is_empty(), "never drawn: {missing:?}");
}

#[test]
fn the_checks_notice_a_broken_promise() {
    let toml = "dt = 0.1\nworld = {}\ngroup = [{ name = 'a', count = 1 }]
        obstacle = [{ type = 'wall', closed = true, points = [[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]] }]";
    let case = Case { root: toml.parse::<toml::Table>().unwrap().into(), files: Vec::new() };
    let scene = case.scene().unwrap();
    let agent = |x, speed| throng::Agent::new(0, [x, 1.0, 0.0], [speed, 0.0, 0.0]);
    let kind =
        |outcome: Result<(), String>| outcome.unwrap_err().split(':').next().unwrap().to_owned();
    let limits = limits::Limits::new(&case, &scene, 0);
    let step = |speed| limits.check_step([&agent(1.0, 0.0), &agent(1.1, speed)], false, false);
    assert_eq!(step(1.0), Ok(()));
    assert_eq!([kind(step(1.01)), kind(step(2.01))], ["acceleration", "speed"]);
    assert_eq!(kind(limits.check_state(&agent(f32::NAN, 0.0))), "finite");
    assert_eq!(kind(walls::check_shapes(&case, &scene, 0, &[agent(0.24, 0.0)])), "walls");
    assert_eq!(kind(walls::check_by_starting_there(&scene, &[agent(0.24, 0.0)])), "solids");
    assert_eq!(kind(walls::check_pens(&case, [&agent(1.0, 0.0), &agent(-1.0, 0.0)])), "tunnel");
}
