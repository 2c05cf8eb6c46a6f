//! Scenes as values: built with setters, compared, changed by key and written out again.

use crate::support::*;
use throng::scene::{
    Behaviour, Cohesion, Disc, Edges, Group, Orca, Seek, Separation, Spawn, Start, Target, World,
};
use throng::{Scene, Simulation, Update};

const BIRDS: &str = "seed = 7
    dt = 0.1
    world = { size = [40, 30], edges = 'bounce' }
    marker.bait = [1, 2]
    [[group]]
    name = 'birds'
    count = 50
    max_speed = [1.5, 2.5]
    spawn = { type = 'disc', center = [20, 15], radius = 9 }
    avoidance = { type = 'orca', max_neighbours = 4 }
    steer = [{ type = 'separation', radius = 1, weight = 2 }, { type = 'cohesion', radius = 3 }]";

fn birds() -> Scene {
    let birds = Group::new("birds")
        .count(50)
        .max_speed([1.5, 2.5])
        .spawn(Spawn::new(Disc::new([20.0, 15.0], 9.0)))
        .avoidance(Orca::new().max_neighbours(4))
        .steer([
            Behaviour::new(Separation::new(1.0)).weight(2.0),
            Behaviour::new(Cohesion::new(3.0)),
        ]);
    let world = World::new().size([40.0, 30.0]).edges(Edges::Bounce);
    Scene::new().seed(7).dt(0.1).world(world).marker([("bait", [1.0, 2.0])]).group([birds])
}

#[track_caller]
fn read_back(original: &Scene) -> Scene {
    let text = original.to_toml();
    let copy = Scene::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(copy == *original, "{text}");
    assert_eq!(copy.to_toml(), text);
    copy
}

fn run(scene: &Scene) -> Vec<throng::Agent> {
    Run::cpu(scene).step(5)
}

#[test]
fn setters_build_the_scene_that_the_file_describes() {
    assert_eq!(birds(), scene(BIRDS));
    assert_eq!(run(&birds()), run(&scene(BIRDS)));
}

#[test]
fn scenes_differ_if_any_key_does_however_deep() {
    for (old, new) in [
        ("seed = 7", "seed = 8"),
        ("bounce", "wrap"),
        ("bait", "lure"),
        ("2.5]", "2.6]"),
        ("radius = 9", "radius = 8"),
        ("neighbours = 4", "neighbours = 5"),
        ("weight = 2", "weight = 3"),
        ("cohesion", "alignment"),
    ] {
        assert_ne!(scene(&BIRDS.replace(old, new)), birds(), "{new}");
    }
    assert_eq!(scene(&format!("# A comment, and a default.\ngravity = 9.81\n{BIRDS}")), birds());
}

#[test]
fn every_bundled_scene_reads_back_equal() {
    for name in Scene::bundled_names() {
        println!("{name}");
        let original = Scene::bundled(name).unwrap();
        assert_eq!(read_back(&original).check().unwrap(), original.check().unwrap());
    }
}

#[test]
fn the_scene_with_everything_reads_back_equal_and_runs_the_same() {
    let original = scene(include_str!("scenes/everything.toml"));
    assert_eq!(run(&read_back(&original)), run(&original));
}

#[test]
fn the_text_of_a_scene_leaves_out_defaults_and_keeps_numbers_short() {
    let group = Group::new("a").count(3).radius(0.3).steer([Behaviour::new(Cohesion::new(2.5))]);
    let expected = r#"dt = 0.1

[[group]]
name = "a"
count = 3
radius = 0.3
steer = [
    { type = "cohesion", radius = 2.5 },
]
"#;
    assert_eq!(Scene::new().dt(0.1).group([group]).to_toml(), expected);
}

#[test]
fn awkward_names_and_extreme_numbers_read_back_equal() {
    for name in ["", "a.b", "two words", "\"'\\\n\t]#", "é = 0"] {
        let group = Group::new(name).count(1).radius(f32::MIN_POSITIVE).max_speed(1.000_000_1);
        let path = throng::scene::Path::new(vec![[0.0, 0.0].into(), [1e-7, 3e8].into()]);
        let named = Scene::new().marker([(name, [0.1, -0.2])]).path([(name, path)]).group([group]);
        read_back(&named.description(name).seed(u64::MAX));
    }
}

#[test]
fn a_scaled_scene_is_written_so_that_it_runs_the_same() {
    let follow = Behaviour::new(Seek::new(Target::agent(10)));
    let leader = Group::new("leader").agents([Start::new([5.0, 5.0])]);
    let chase = Scene::new().group([Group::new("pack").count(10).steer([follow]), leader]);
    let scaled = chase.scaled(41).unwrap();
    assert!(scaled.to_toml().contains("agent = 40"), "{}", scaled.to_toml());
    assert_eq!(run(&scene(&scaled.to_toml())), run(&scaled));
}

#[test]
fn set_changes_one_key_of_a_scene_that_was_built_or_changed_in_rust() {
    let expected =
        scene(&BIRDS.replace("radius = 3", "radius = 4").replace("seed = 7", "seed = 9"));
    for mut changed in [birds(), scene(BIRDS)] {
        changed.seed = 9;
        changed.set("group.birds.steer.cohesion.radius=4").unwrap();
        assert_eq!(changed, expected);
    }
}

#[test]
fn set_reaches_into_what_was_left_at_its_default() {
    let mut changed = Scene::new().group([Group::new("a").count(1)]);
    for setting in ["view.zoom=2", "world.size.0=55", "group.a.motor.type=car"] {
        changed.set(setting).unwrap_or_else(|error| panic!("{error}"));
    }
    let expected = "view.zoom = 2\nworld.size = [55, 100]
        group = [{ name = 'a', count = 1, motor = { type = 'car' } }]";
    assert_eq!(changed, scene(expected));
}

#[test]
fn a_refused_setting_is_named_and_changes_nothing() {
    for (setting, phrase) in [
        ("group.bird.count=4", "did you mean `birds`"),
        ("group.birds.cuont=4", "did you mean `count`"),
        ("group.birds.count=many", "count"),
        ("group.birds.steer.cohesion.radius=-1", "radius"),
        ("dt", "KEY=VALUE"),
    ] {
        for mut changed in [birds(), scene(BIRDS)] {
            let message = changed.set(setting).unwrap_err().to_string();
            assert!(message.contains(phrase) && message.contains(setting), "{message}");
            assert_eq!(changed, birds());
        }
    }
}

#[test]
fn a_scaled_scene_takes_a_setting_as_if_it_had_come_first() {
    let (mut first, mut last) = (birds(), birds().scaled(200).unwrap());
    first.set("marker.bait=[3, 4]").unwrap();
    last.set("marker.bait=[3, 4]").unwrap();
    assert_eq!(last, first.scaled(200).unwrap());
    assert_eq!(last.marker["bait"], [6.0, 8.0].into());
}

#[test]
fn a_running_scene_that_was_built_in_rust_takes_settings() {
    let mut simulation = Simulation::new(gpu(), &birds()).unwrap();
    assert_eq!(simulation.set("group.birds.max_speed=[0.1, 0.2]").unwrap(), Update::Live);
    simulation.step(30).unwrap();
    let speeds = simulation.agents().unwrap().into_iter().map(|agent| velocity(&agent).length());
    assert!((0.1..0.201).contains(&speeds.fold(0.0, f32::max)));
}
