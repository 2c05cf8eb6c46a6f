//! Entities that move a simulation, and that it moves.

use crate::harness::*;
use bevy::input::{ButtonState, mouse::MouseButtonInput};
use bevy::{prelude::*, window::PrimaryWindow};
use bevy_throng::{ControlsAgent, FollowsAgent, InThrong, Throng, ThrongMarker, ThrongObstacle};

#[test]
fn the_first_obstacle_and_the_loss_of_the_last_keep_the_agents() {
    let (mut game, throng) = Game::of(WALKER);
    let follower = game.spawn(FollowsAgent(0));
    game.run_to_step(throng, 20);
    let across = Transform::from_xyz(13.0, 0.0, -10.0)
        .with_rotation(Quat::from_rotation_y(std::f32::consts::FRAC_PI_2))
        .with_scale(Vec3::splat(2.0));
    let wall = game.spawn((ThrongObstacle::Box(vec3(10.0, 1.0, 1.0)), across));
    game.frames(60);
    assert_eq!(game.get::<Throng>(throng).steps_done(), 80);
    assert_near(game.place(follower), vec3(11.75, 0.0, -10.0), 0.06);

    *game.get::<ThrongObstacle>(wall) = ThrongObstacle::Round(0.5);
    game.get::<Transform>(wall).translation.x = 14.0;
    game.frames(40);
    assert_near(game.place(follower), vec3(12.75, 0.0, -10.0), 0.06);
    game.world_mut().despawn(wall);
    game.frames(41);
    assert_near(game.place(follower), vec3(14.75, 0.0, -10.0), 0.06);
    assert_eq!(game.seen().errors, []);
}

#[test]
fn an_agent_chases_the_one_that_an_entity_controls_in_a_volume() {
    let (mut game, throng) = Game::of(
        r#"
        world.size = [50, 50, 50]
        [[group]]
        name = "player"
        agents = [{ position = [1, 1, 1] }]
        [[group]]
        name = "dog"
        agents = [{ position = [10, 10, 10] }]
        max_speed = 5
        motor = { type = "kinematic" }
        steer = [{ type = "seek", target = { agent = 0 } }]
        "#,
    );
    let ship = game.spawn(Transform::from_xyz(10.0, 20.0, 0.0));
    game.spawn((ControlsAgent::new(0), Transform::from_xyz(0.0, 6.0, -22.0), ChildOf(ship)));
    let nobody = game.spawn(ControlsAgent::new(77));
    let dog = game.spawn((FollowsAgent(1), ChildOf(ship)));
    game.run_to_step(throng, 40);
    assert_near(game.place(dog), vec3(0.0, -2.0, -16.0), 1e-2);
    assert_near(*game.get::<Transform>(dog).forward(), vec3(0.0, 0.8, -0.6), 1e-2);
    assert_eq!(Vec::from_iter(game.seen().errors.iter().map(|error| error.entity)), [nobody]);
}

#[test]
fn each_of_two_throngs_has_its_own_ties() {
    let (mut game, first) = Game::of(WALKER);
    let second = game.add_throng(WALKER);
    let followers = [first, second].map(|it| game.spawn((FollowsAgent(0), InThrong(it))));
    let flag = (ThrongMarker("flag".into()), Transform::from_xyz(10.0, 7.0, -50.0));
    game.spawn((flag, InThrong(second)));
    game.run_to_step(first, 20);
    assert_near(game.place(followers[0]), vec3(11.0, 0.0, -10.0), 1e-3);
    assert_near(game.place(followers[1]), vec3(10.0, 0.0, -11.0), 1e-3);
    assert_eq!(game.seen().errors, []);

    game.spawn(ThrongMarker("flag".into()));
    game.spawn((ThrongMarker("flog".into()), InThrong(first)));
    game.frames(5);
    let messages = Vec::from_iter(game.seen().errors.drain(..).map(|error| error.message));
    assert!(messages.len() == 2 && messages[0].contains("InThrong"), "{messages:?}");
    assert!(messages[1].contains("flog"), "{messages:?}");
}

#[test]
fn in_the_example_a_click_sends_the_units_there() {
    let mut game = Game::new("assets", crate::click_to_send::game);
    let window = game.spawn((Window::default(), PrimaryWindow));
    game.frames(2);
    let (throng, camera) = (game.only::<Throng>(), game.only::<Camera>());
    let place = vec3(10.0, 0.0, -6.0);
    let (lens, eye) = game.world().entity(camera).components::<(&Camera, &GlobalTransform)>();
    let pointer = lens.world_to_viewport(eye, place).unwrap();
    game.get::<Window>(window).set_cursor_position(Some(pointer));
    let click = MouseButtonInput { button: MouseButton::Left, state: ButtonState::Pressed, window };
    game.world_mut().write_message(click);

    let units = Vec::from_iter((0..200).map(|id| game.spawn(FollowsAgent(id))));
    game.insert_resource(bevy::time::TimeUpdateStrategy::FixedTimesteps(4));
    game.run_to_step(throng, 500);
    let places = Vec::from_iter(units.iter().map(|&unit| game.place(unit)));
    let blue =
        game.picture("click-to-send").iter().filter(|it| it[2] > it[0].saturating_add(50)).count();
    // They settle on the side that they came from.
    assert!(places.iter().any(|unit| unit.distance(place) < 0.5));
    assert!(places.iter().all(|unit| unit.distance(place) < 12.0), "{places:?}");
    assert!(blue > 1000, "{blue} pixels");
    assert_eq!(game.seen().errors, []);
}
