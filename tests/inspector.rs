//! The window's inspector, driven through the X server.
#![cfg(target_os = "linux")]

use crate::support::{Desktop, Folder};
use glam::{Vec2, vec2};

/// Beside the panel there are 330 by 480 pixels: 3.3 to a metre, with (50, 50) at (165, 240).
const SCENE: &str = "
    dt = 0.5
    world = { size = [100, 100], edges = 'bounce' }
    view.zoom = 1.04
    obstacle = [{ type = 'circle', center = [80, 80], radius = 5 }]
    [[group]]
    name = 'walker'
    color = '#00f'
    radius = 3
    max_speed = 20
    agents = [{ position = [30, 50], velocity = [20, 0] }]
    [[group.steer]]
    type = 'priority'
    of = [{ type = 'separation', radius = 9.9 }, { type = 'seek', target = [30, 90] }]
    [[group]]
    name = 'other'
    color = '#444'
    agents = [{ position = [90, 10] }]
    steer = [{ type = 'navigate', target = [10, 10] }]";
const PANEL: f32 = 330.0;
/// The colour of the second behaviour.
const SEEK: [u8; 3] = [0x5c, 0xe0, 0x8a];

fn open() -> Desktop {
    let folder = Folder::new();
    folder.write("scene.toml", SCENE);
    Desktop::open(folder, "view scene.toml --paused --size 640x480", "1")
}

/// The pixels of a colour over the scene, and those in the panel.
fn places(desktop: &Desktop, color: [u8; 3]) -> (Vec<Vec2>, Vec<Vec2>) {
    let screen = desktop.screen();
    let is_it = |pixel: [u8; 3]| (0..3).all(|channel| pixel[channel].abs_diff(color[channel]) < 4);
    screen.each().filter(|(_, pixel)| is_it(*pixel)).map(|(at, _)| at).partition(|at| at.x < PANEL)
}

#[track_caller]
fn see_walker_at(desktop: &mut Desktop, place: Vec2) {
    desktop.wait(&format!("the walker at {place}"), |desktop| {
        let (body, _) = places(desktop, [0, 0, 255]);
        let middle = body.iter().sum::<Vec2>() / body.len() as f32;
        (middle.distance(place) < 8.0).then_some(())
    });
}

#[test]
fn a_click_inspects_an_agent_the_camera_follows_it_and_escape_lets_go() {
    let mut desktop = open();
    see_walker_at(&mut desktop, vec2(99.0, 240.0));
    desktop.send("mousemove 102 243 click 1");
    let arrow = desktop.wait("the arrow of seek, and its legend", |desktop| {
        let (arrow, legend) = places(desktop, SEEK);
        (arrow.len() > 50 && legend.len() > 50).then_some(arrow)
    });
    // It wants (0, 20) and has (20, 0), so it steers up and to the left.
    let way = arrow.iter().sum::<Vec2>() / arrow.len() as f32 - vec2(99.0, 240.0);
    assert!(way.normalize().abs_diff_eq(-Vec2::ONE.normalize(), 0.05), "{way}");

    desktop.send("key f");
    see_walker_at(&mut desktop, vec2(165.0, 240.0));
    desktop.send("key n n");
    desktop.wait_for_title("step 2");
    see_walker_at(&mut desktop, vec2(165.0, 240.0));

    desktop.send("key Escape");
    desktop.wait("no inspector", |desktop| {
        (places(desktop, SEEK) == Default::default()).then_some(())
    });
    desktop.quit();
}

#[test]
fn keys_switch_the_overlays_and_a_restart_keeps_them() {
    let mut desktop = open();
    let near_the_goal = |desktop: &Desktop| desktop.screen().at(40, 365)[1];
    desktop.send("key o");
    desktop.wait("the route field", |desktop| (near_the_goal(desktop) > 90).then_some(()));
    desktop.send("key n");
    desktop.wait_for_title("step 1");
    desktop.send("key BackSpace");
    desktop.wait_for_title("step 0");
    desktop.wait("the same field", |desktop| (near_the_goal(desktop) > 90).then_some(()));

    desktop.send("key o d n");
    desktop.wait("two indigo squares, and no field", |desktop| {
        let (squares, _) = places(desktop, [27, 27, 70]);
        (squares.len() > 1000 && near_the_goal(desktop) < 60).then_some(())
    });
    desktop.quit();
}
