//! A map as the world: its size, its solid walls and its picture.

use crate::support::*;
use glam::{Vec2, ivec2};
use throng::{Error, Scene};

fn on_map(rows: &[impl AsRef<str>], world: &str, group: &str) -> Result<Scene, Error> {
    let toml = format!("dt = 0.1\n[world]\nmap = 'a.map'\n{world}\n[[group]]\nname = 'a'\n{group}");
    scene_with(&toml, &[("a.map", map_text(rows).as_bytes())])
}

fn city(size: [u32; 2], keys: &str, seed: u32, count: u32) -> Scene {
    scene(&format!(
        "seed = {seed}\nworld.map = {{ type = 'city', size = {size:?}{keys} }}\n\
         [[group]]\nname = 'a'\ncount = {count}"
    ))
}

/// Rows in which about a third of the cells are solid, in no order.
fn noise(width: u32, height: u32) -> Vec<String> {
    let hash =
        |at: u32| (at * at).wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b);
    let cell = |at| if (hash(at) >> 20) % 3 == 0 { '@' } else { '.' };
    (0..height).map(|row| (0..width).map(|column| cell(row * width + column)).collect()).collect()
}

#[test]
fn a_map_gives_the_size_and_refuses_another() {
    let rows = ["...", "..."];
    on_map(&rows, "size = [3, 2]", "count = 1").unwrap();
    assert_refused(on_map(&rows, "size = [100, 100]", "count = 1"), "but the map is 3×2");
    assert_refused(on_map(&rows, "size = [3, 2, 1]", "count = 1"), "a map is a plane");
    assert_refused(on_map(&["@@"], "", "count = 1"), "no room to spawn");
    assert_refused(on_map(&rows, "", "agents = [{ position = [9, 1] }]"), "inside an obstacle");
    assert_refused(on_map(&rows, "", "count = 1").unwrap().scaled(5), "its map is a file");
    refused("world.map = 'none.map'\n[[group]]\nname = 'a'\ncount = 1", &["cannot read none.map"]);
    let huge =
        "world.map = { type = 'city', size = [9, 4000000] }\n[[group]]\nname = 'a'\ncount = 1";
    refused(huge, &["at most 4096"]);
}

#[test]
fn no_body_starts_in_a_wall_or_ever_enters_one() {
    let (rows, origin) = (noise(24, 16), Vec2::new(-30.0, 7.0));
    let group = "count = 300\nradius = 0.2\nmax_speed = 9\nmax_acceleration = 60\n\
                 steer = [{ type = 'wander' }]";
    for edges in ["open", "bounce", "wrap"] {
        let is_solid = |cell: glam::IVec2| {
            let cell = if edges == "wrap" { cell.rem_euclid(ivec2(24, 16)) } else { cell };
            let row = rows.get(cell.y as usize);
            row.and_then(|row| row.as_bytes().get(cell.x as usize)) != Some(&b'.')
        };
        let world = format!("origin = [-30, 7]\nedges = '{edges}'");
        for mut run in on_both(on_map(&rows, &world, group).unwrap()) {
            for agent in (0..60).flat_map(|step| run.step(step.min(2))) {
                let place = position(&agent).truncate() - origin;
                let around = (0..9).map(|at| place.floor().as_ivec2() + ivec2(at % 3, at / 3) - 1);
                for low in around.filter(|&cell| is_solid(cell)).map(|cell| cell.as_vec2()) {
                    let gap = place.distance(place.clamp(low, low + 1.0));
                    assert!(gap > 0.1999, "{edges}: {place} is {gap} from {low}");
                }
            }
            assert!(run.counters().wall_contacts > 1000 && run.counters().capped_searches == 0);
        }
    }
}

#[test]
fn a_body_slides_along_a_wall_of_uneven_depth_without_a_jolt() {
    let rows = [
        "@..@@...@.@...@@@..@",
        "@@@@@@@@@@@@@@@@@@@@",
        "....................",
        "....................",
    ];
    let group = "max_speed = 9\nagents = [{ position = [0.5, 2.25], velocity = [1.3, 0] }]\n\
                 steer = [{ type = 'velocity_match', velocity = [1.3, -0.5] }]";
    for mut run in on_both(on_map(&rows, "", group).unwrap()) {
        for (agent, step) in run.track(0, 140).iter().zip(1..) {
            assert_near(velocity(agent), [1.3, 0.0, 0.0], 1e-5);
            assert_near(position(agent), [0.5 + 0.13 * step as f32, 2.25, 0.0], 1e-3);
        }
    }
}

#[test]
fn nothing_passes_between_cells_that_touch_at_a_corner() {
    for radius in [0.0, 0.01, 0.3] {
        let group = format!(
            "count = 200\nradius = {radius}\nmax_speed = 30\nmax_acceleration = 300\n\
             spawn = {{ type = 'box', min = [1.4, 1.4], max = [1.6, 1.6] }}\n\
             steer = [{{ type = 'seek', target = [2.5, 2.5] }}]"
        );
        // Once between two islands, and once between walls that reach the border.
        for rows in [["....", "..@.", ".@..", "...."], ["..@.", "..@.", "@@..", "...."]] {
            for mut run in on_both(on_map(&rows, "", &group).unwrap()) {
                let agents = run.step(30);
                assert!(agents.iter().all(|agent| position(agent).max_element() <= 2.0 - radius));
                assert!(agents.iter().all(|agent| position(agent).element_sum() > 3.3));
            }
        }
    }
}

#[test]
fn probes_see_the_walls() {
    let mut rows = vec![".".repeat(40); 21];
    rows[9..12].iter_mut().for_each(|row| row.replace_range(20..23, "@@@"));
    rows[12].replace_range(22..23, "@");
    let group = "agents = [{ position = [10, 9.4], velocity = [2, 0] }]\n\
                 steer = [{ type = 'priority', of = [{ type = 'avoid_obstacles' }, \
                 { type = 'velocity_match', velocity = [2, 0] }] }]";
    let scene = on_map(&rows, "", group).unwrap();
    assert_verified(&scene, 60);
    for mut run in on_both(scene) {
        let agent = run.step(100)[0];
        assert!(agent.position[0] > 15.0 && run.counters().wall_contacts == 0, "{agent:?}");
    }
}

#[test]
fn the_border_is_solid_unless_it_wraps() {
    let group = "agents = [{ position = [2, 0.5], velocity = [2, 0] }]";
    for (edges, x) in [("open", 2.75), ("bounce", 2.75), ("wrap", 1.0)] {
        let scene = on_map(&["...", "@@@"], &format!("edges = '{edges}'"), group).unwrap();
        on_both(scene)
            .for_each(|mut run| assert_near(position(&run.step(10)[0]), [x, 0.5, 0.0], 1e-3));
    }
}

#[test]
fn a_change_to_the_scene_is_not_hidden_by_the_cached_map() {
    let mut scene = city([60, 40], "", 1, 50);
    let before = Run::cpu(&scene).step(0);
    scene.world.origin = [500.0, 0.0].into();
    for (moved, agent) in Run::cpu(&scene).step(0).iter().zip(&before) {
        assert_near(position(moved) - position(agent), [500.0, 0.0, 0.0], 1e-3);
    }
    (scene.world.origin, scene.seed) = (Default::default(), 2);
    assert_eq!(Run::cpu(&scene).step(0), Run::cpu(&city([60, 40], "", 2, 50)).step(0));
}

#[test]
fn a_generated_map_grows_with_the_scene() {
    let agents = Run::cpu(&city([64, 40], "", 1, 500).scaled(4500).unwrap()).step(0);
    let furthest = agents.iter().map(position).fold(Vec3::ZERO, Vec3::max);
    assert_near(furthest, [192.0, 120.0, 0.0], 1.0);
    assert_refused(city([64, 40], "", 1, 1).scaled(10_000), "its map would be 6400×4000");
}

#[test]
fn the_picture_shows_solid_cells_where_they_are_at_any_size() {
    for side in [2, 1001] {
        let row = |row| match row < side / 2 {
            true => "@".repeat(side / 2) + &".".repeat(side - side / 2),
            false => ".".repeat(side),
        };
        let rows: Vec<_> = (0..side).map(row).collect();
        let picture = Picture::of(gpu(), &on_map(&rows, "", "count = 0").unwrap(), [100, 100]);
        // The first row lies at the lowest y, which is the bottom of the picture.
        let [solid, free @ ..] =
            [(25, 75), (25, 25), (75, 25), (75, 75)].map(|(x, y)| picture.at(x, y));
        assert!(free.iter().all(|&pixel| pixel == free[0] && solid[2] > pixel[2] + 25), "{side}");
        assert!(picture.at(49, 75)[2] > solid[2] + 15, "no rim at {side}");
    }
}
