//! Saving a run and going on from it.

use crate::support::*;
use throng::{Scene, Simulation, Snapshot};

const EVERYTHING: &str = include_str!("scenes/everything.toml");

#[test]
fn resuming_gives_the_same_bytes_as_never_stopping_with_every_feature() {
    let folder = Folder::new();
    folder.write("all.toml", EVERYTHING);
    for backend in ["gpu", "cpu"] {
        let run = |rest: &str| {
            folder.throng(&format!("run all.toml --backend {backend} {rest}")).succeeds()
        };
        run("--steps 90 --out whole.csv --events whole-events.csv --save whole.snap");
        run("--steps 37 --save part.snap --events first.csv");
        run("--steps 53 --resume part.snap --save part.snap --out rest.csv --events second.csv");
        assert!(folder.read("rest.csv") == folder.read("whole.csv"));
        assert!(folder.read("part.snap") == folder.read("whole.snap"));
        let later = folder.read("second.csv").split_off("step,kind,id,x,y,z\n".len());
        assert!(
            !later.is_empty()
                && [folder.read("first.csv"), later].concat() == folder.read("whole-events.csv")
        );
    }
    let table =
        folder.throng("run all.toml --steps 1 --resume part.snap --backend gpu --out -").succeeds();
    assert!(table.lines().nth(1).unwrap().starts_with("91,0,"));
}

#[test]
fn a_simulation_can_be_wound_back() {
    for name in ["murmuration", "wander"] {
        let scene = Scene::bundled(name).unwrap();
        let mut simulation = Simulation::new(gpu(), &scene.scaled(500).unwrap()).unwrap();
        simulation.step(11).unwrap();
        let snapshot = simulation.snapshot().unwrap();
        simulation.step(20).unwrap();
        let expected = simulation.agents().unwrap();
        simulation.resume(&snapshot).unwrap();
        simulation.step(20).unwrap();
        assert!(simulation.agents().unwrap() == expected && simulation.steps_done() == 31);
    }
}

#[test]
fn a_cut_off_damaged_or_foreign_file_is_refused_with_its_cause() {
    let folder = Folder::new();
    let run = |rest: &str| {
        folder
            .throng(&format!("run flock --set group.birds.count=5 --backend cpu --steps 1 {rest}"))
    };
    run("--save good.snap").succeeds();
    let good = folder.read("good.snap");
    let changed = |at: usize| {
        Vec::from_iter(good.iter().enumerate().map(|(n, byte)| byte ^ if n == at { 2 } else { 0 }))
    };
    for (bytes, cause) in [
        (good[..good.len() / 2].to_vec(), "cut off after"),
        (good[..10].to_vec(), "cut off in its header"),
        (changed(good.len() - 40), "checksum"),
        (changed(8), "version 0"),
        (changed(9), "version 514"),
        (EVERYTHING.into(), "not a Throng snapshot"),
    ] {
        folder.write("bad.snap", bytes);
        run("--resume bad.snap --save good.snap").fails(2, &["bad.snap", cause]);
    }
    run("--resume none.snap").fails(2, &["none.snap"]);
    run("--resume good.snap --seed 9").fails(2, &["another scene", "the seed 1", "the seed 9"]);
    run("--resume good.snap --set group.birds.count=6")
        .fails(2, &["another scene", "5 of \"birds\""]);
    run("--resume good.snap --set group.birds.max_speed=3").succeeds();
    run("--save same --out same").fails(2, &["different places"]);
    assert_eq!(folder.read("good.snap"), good);
    for at in 0..good.len() {
        assert!(
            Snapshot::read(&good[..at]).is_err() && Snapshot::read(&changed(at)[..]).is_err(),
            "{at}"
        );
    }
}

#[test]
fn what_the_host_has_done_survives_a_snapshot() {
    let toml = "max_agents = 9\n[[obstacle]]\ntype = 'wall'\npoints = [[20, 5], [20, 30]]
        [[group]]\nname = 'a'\nagents = [{ position = [10, 10], goal = [10, 20] }]
        steer = [{ type = 'navigate', target = 'goal' }, { type = 'flee', target = { marker = 'm' }, radius = 9, weight = 0.2 }]";
    let mut first = Simulation::new(gpu(), &scene(toml)).unwrap();
    first.set_marker("m", [12.0, 9.0, 0.0]).unwrap();
    first.set_goals(&[(0, [30.0, 12.0, 0.0])]).unwrap();
    first.spawn("a", &[throng::scene::Start::new([15.0, 15.0])]).unwrap();
    first.step(20).unwrap();
    let mut bytes = Vec::new();
    first.snapshot().unwrap().write(&mut bytes).unwrap();
    let mut second = Simulation::new(gpu(), &scene(toml)).unwrap();
    second.resume(&Snapshot::read(&bytes[..]).unwrap()).unwrap();
    let [first, second] = [first, second].map(|mut simulation| {
        assert_eq!(simulation.spawn("a", &[throng::scene::Start::new([5.0, 5.0])]).unwrap(), 2..3);
        simulation.step(60).unwrap();
        simulation.agents().unwrap()
    });
    assert!(first == second && first[0].position[0] > 10.5, "{first:?} {second:?}");
}
