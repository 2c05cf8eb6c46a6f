//! Stepping, and scenes as assets.

use crate::harness::*;
use bevy::{prelude::*, time::TimeUpdateStrategy};
use bevy_throng::throng::{EventKind, Update};
use bevy_throng::{FollowsAgent, Throng};

#[test]
fn agents_keep_to_bevys_fixed_time_whatever_the_frame_rate() {
    let (mut game, throng) = Game::of(WALKER);
    let follower = game.spawn(FollowsAgent(0));
    assert!(game.get::<Throng>(throng).set("seed=1").is_err());
    game.run_to_step(throng, 20);
    assert_near(game.place(follower), vec3(11.0, 0.0, -10.0), 1e-3);
    assert_near(*game.get::<Transform>(follower).forward(), Vec3::X, 1e-3);

    game.insert_resource(TimeUpdateStrategy::FixedTimesteps(4));
    game.frames(5);
    assert_eq!(game.get::<Throng>(throng).steps_done(), 40);
    assert_near(game.place(follower), vec3(12.0, 0.0, -10.0), 1e-3);

    game.world_mut().resource_mut::<Time<Fixed>>().set_timestep_hz(40.0);
    assert_eq!(game.get::<Throng>(throng).set("group.walker.max_speed=3").unwrap(), Update::Live);
    game.frames(10);
    game.get::<Throng>(throng).paused = true;
    game.frames(5);
    assert_near(game.place(follower), vec3(15.0, 0.0, -10.0), 1e-3);
}

#[test]
fn an_edited_file_goes_on_live_or_restarts_and_a_broken_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("walker.toml");
    let scene = WALKER.replace(
        "agents = [{ position = [10, 10] }]",
        r#"spawn = { type = "file", path = "starts.csv" }"#,
    );
    std::fs::write(folder.path().join("starts.csv"), "x,y\n10,10\n").unwrap();
    std::fs::write(&file, &scene).unwrap();
    let mut game = Game::new(folder.path().to_str().unwrap(), |_| {});
    let asset = game.world().load_asset("walker.toml");
    let throng = game.spawn(Throng::new(asset.clone()));
    let follower = game.spawn(FollowsAgent(0));
    game.run_to_step(throng, 200);

    let mut steps = 200;
    std::fs::write(&file, scene.replace("[90, 10]", "[10, 90]")).unwrap();
    game.until(|game| {
        assert!(game.get::<Throng>(throng).steps_done() > steps, "it has restarted");
        steps += 1;
        game.place(follower).z < -11.0
    });

    std::fs::write(&file, scene.replace("max_speed", "max_sped")).unwrap();
    let mut cause = String::new();
    game.until(|game| {
        let state = game.world().resource::<AssetServer>().load_state(&asset);
        cause = format!("{state:?}");
        state.is_failed()
    });
    assert!(cause.contains("walker.toml:7") && cause.contains("max_speed"), "{cause}");
    assert!(game.get::<Throng>(throng).steps_done() > steps);

    std::fs::write(&file, format!("seed = 9\n{scene}")).unwrap();
    game.until(|game| game.get::<Throng>(throng).steps_done() < steps);
    game.run_to_step(throng, 20);
    assert_near(game.place(follower), vec3(11.0, 0.0, -10.0), 1e-3);
}

#[test]
fn spawning_arriving_and_removing_come_as_messages_in_bevys_coordinates() {
    let (mut game, throng) = Game::of(
        r#"
        max_agents = 4
        [[group]]
        name = "walkers"
        count = 0
        goal = [90, 90]
        remove_on_arrival = true
        steer = [{ type = "seek", target = "goal" }]
        "#,
    );
    game.get::<Transform>(throng).translation = vec3(100.0, 5.0, 0.0);
    game.run_to_step(throng, 1);
    let (start, goal) = (vec3(110.0, 5.0, -10.0), vec3(110.0, 5.0, -12.0));
    let ids = game.get::<Throng>(throng).spawn("walkers", &[start, start + Vec3::X]).unwrap();
    game.get::<Throng>(throng).set_goals(&[(ids.start, goal)]).unwrap();
    game.frames(40);
    game.get::<Throng>(throng).remove(&[ids.start + 1]).unwrap();
    game.frames(3);

    let events = game.seen().events.clone();
    let kinds = Vec::from_iter(events.iter().map(|event| (event.kind, event.id - ids.start)));
    use EventKind::*;
    assert_eq!(kinds, [(Spawn, 0), (Spawn, 1), (Arrive, 0), (Remove, 0), (Remove, 1)]);
    assert_near(events[0].position, start, 1e-3);
    assert_near(events[2].position, goal, 0.26);
    assert_eq!((events[2].throng, game.get::<Throng>(throng).counters().arrived), (throng, 1));
}
