//! Agents from files, on lattices and round rings, and goals that avoid solids.

use crate::support::*;
use throng::{Agent, Error, Scene};

const ROWS: &str = "x,y,vx,vy,orientation,goal_x,goal_y\n1.5,2,0,1,,9.5,2\n3,4,0,0,0.5,,\n";
const SEEKING: &str = "steer = [{ type = 'arrive', target = 'goal' }]";

fn from_file(top: &str, keys: &str, name: &str, bytes: &[u8]) -> Result<Scene, Error> {
    let toml = format!(
        "{top}\n[[group]]\nname = 'a'\nspawn = {{ type = 'file', path = '{name}' }}\n{keys}"
    );
    let map = map_text(&["....", "....", ".@.."]);
    scene_with(&toml, &[(name, bytes), ("a.map", map.as_bytes())])
}

fn group(name: &str, count: u32, spawn: &str) -> String {
    format!("[[group]]\nname = '{name}'\ncount = {count}\nspawn = {{ {spawn} }}\n")
}

fn starts(toml: &str) -> Vec<Agent> {
    Run::cpu(&scene(toml)).step(0)
}

fn least_distance(agents: &[Agent]) -> f32 {
    let pairs = (0..agents.len()).flat_map(|a| (0..a).map(move |b| (&agents[a], &agents[b])));
    pairs.map(|(a, b)| position(a).distance(position(b))).fold(f32::MAX, f32::min)
}

#[test]
fn a_csv_file_gives_places_motions_and_goals() {
    for mut run in on_both(from_file("", SEEKING, "a.csv", ROWS.as_bytes()).unwrap()) {
        let agents = run.step(0);
        assert_eq!((agents[0].position, agents[0].velocity), ([1.5, 2.0, 0.0], [0.0, 1.0, 0.0]));
        assert_eq!([0, 1].map(|id| agents[id].orientation), [std::f32::consts::FRAC_PI_2, 0.5]);
        let agents = run.step(500);
        assert_near(position(&agents[0]), [9.5, 2.0, 0.0], 0.15);
        assert_eq!(agents[1].position, [3.0, 4.0, 0.0]);
    }
    let volume = from_file("world.size = [9, 9, 9]", "", "a.csv", b"z,y,x,vz\n1,2,3,-1").unwrap();
    let agent = Run::cpu(&volume).step(0)[0];
    assert_eq!((agent.position, agent.velocity), ([3.0, 2.0, 1.0], [0.0, 0.0, -1.0]));
}

#[test]
fn a_csv_file_reads_the_same_however_it_was_saved() {
    let run = |bytes: &[u8]| Run::cpu(&from_file("", SEEKING, "a.csv", bytes).unwrap()).step(9);
    let spellings = [
        ROWS.replace(',', ";").replace('.', ","),
        ROWS.replace(',', "\t"),
        format!("Starts\n{ROWS}"),
        ROWS.replace("goal_", "Goal "),
    ];
    for bytes in saved_variants(ROWS).into_iter().chain(spellings.map(String::into_bytes)) {
        assert_eq!(run(&bytes), run(ROWS.as_bytes()));
    }
}

#[test]
fn trips_start_and_end_in_the_middles_of_cells() {
    let trips = b"version 1\n0 a.map 4 3 0 0 3 1 3.41\n0 a.map 4 3 1 2 0 0 1\n";
    let world = "world = { map = 'a.map', origin = [10, 20] }";
    let first = from_file(world, &format!("count = 1\n{SEEKING}"), "a.scen", trips).unwrap();
    for mut run in on_both(first) {
        assert_eq!(run.step(0).iter().map(position).collect::<Vec<_>>(), [vec3(10.5, 20.5, 0.0)]);
        assert_near(position(&run.step(300)[0]), [13.5, 21.5, 0.0], 0.15);
    }
    assert_refused(from_file(world, "", "a.scen", trips), "a.scen:3: agent 1 starts inside");
    assert_refused(from_file(world, "count = 3", "a.scen", trips), "a.scen has 2 rows");
    let other = b"version 1\n0 b.map 9 9 0 0 1 1 1.41\n";
    assert_refused(from_file(world, "", "a.scen", other), "a.scen:2: the trip is for a map of 9×9");
}

#[test]
fn a_bad_row_gets_its_file_line_and_cause() {
    for (rows, phrase) in [
        ("x,y\n0.5,0.5\n\n1.5,2.5", "a.csv:4: agent 1 starts inside an obstacle"),
        ("x,y,z\n1,1,2", "a.csv:2: `z` is 2, but the world is a plane"),
        ("x,y,vx\n1,1,1e20", "a.csv:2: `vx`: the value must be at most"),
        ("x,y,vx\n1,1,", "a.csv:2: column `vx`: the number is missing"),
        ("x,y,goal_x,goal_y\n1,1,2,", "a.csv:2: a goal needs both"),
        ("x,y,goal_x,goal_y\n1,1,nan,nan", "a.csv:2: column `goal_x`"),
    ] {
        assert_refused(from_file("world.map = 'a.map'", "", "a.csv", rows.as_bytes()), phrase);
    }
}

#[test]
fn scaling_keeps_the_rows_of_a_file_and_stretches_their_places() {
    let others = "[[group]]\nname = 'b'\ncount = 8";
    let scaled = from_file("", others, "a.csv", ROWS.as_bytes()).unwrap().scaled(40).unwrap();
    let agents = Run::cpu(&scaled).step(0);
    assert_eq!((agents[1].position, agents[2].group, agents.len()), ([6.0, 8.0, 0.0], 1, 40));
}

#[test]
fn a_grid_fills_its_box() {
    let agents = starts(&group("a", 12, "type = 'grid', min = [0, 0], max = [8, 6]"));
    for (agent, id) in agents.iter().zip(0..) {
        assert_eq!(agent.position, [(1 + id / 3 * 2) as f32, (1 + id % 3 * 2) as f32, 0.0]);
    }
    let line = starts(&group("a", 5, "type = 'grid', min = [0, 3], max = [10, 3], jitter = 0.1"));
    assert!(line.iter().all(|agent| agent.position[1] == 3.0) && least_distance(&line) >= 1.8);
    let cube = group("a", 27, "type = 'grid', min = [0, 0, 0], max = [6, 6, 6]");
    assert_eq!(least_distance(&starts(&format!("world.size = [6, 6, 6]\n{cube}"))), 2.0);
    assert!(starts(&group("a", 0, "type = 'grid', min = [0, 0], max = [1, 1]")).is_empty());
    refused(&group("a", 2, "type = 'grid', min = [1, 1], max = [1, 1]"), &["no room"]);
}

#[test]
fn a_grid_skips_solid_places() {
    let disc = |radius| {
        format!("obstacle = [{{ type = 'circle', center = [10, 10], radius = {radius} }}]\n")
    };
    let grid = group("a", 200, "type = 'grid', min = [0, 0], max = [20, 20], jitter = 0.1");
    let agents = starts(&(disc(7) + &grid));
    assert!(agents.iter().all(|agent| position(agent).distance(vec3(10.0, 10.0, 0.0)) >= 7.25));
    // About 235 m² are free, so the sites can be a metre apart.
    assert!(agents.len() == 200 && least_distance(&agents) >= 0.8);
    refused(&(disc(30) + &grid), &["no room"]);
}

#[test]
fn groups_of_one_box_take_its_columns_in_turn_at_any_scale() {
    let spawn = "type = 'grid', min = [0, 0], max = [10, 10], jitter = 0.2";
    let scene = scene(&(group("a", 50, spawn) + &group("b", 50, spawn)));
    for agent in Run::cpu(&scene).step(0) {
        let site = position(&agent).floor() + vec3(0.5, 0.5, 0.0);
        assert!(site.x as u32 % 2 == agent.group && site != position(&agent));
        assert_near(position(&agent), site.into(), 0.2001);
    }
    for count in [777, 2500, 3001] {
        let agents = Run::cpu(&scene.scaled(count).unwrap()).step(0);
        assert!(agents.len() == count as usize && least_distance(&agents) > 0.55);
        let columns = (count as f32).sqrt();
        let spacing = columns / columns.ceil();
        let in_turn = |agent: &&Agent| (agent.position[0] / spacing) as u32 % 2 == agent.group;
        assert!(agents.iter().filter(in_turn).count() as f32 >= count as f32 - columns, "{count}");
    }
}

#[test]
fn an_even_ring_has_equal_gaps() {
    let agents = starts(&group("a", 4, "type = 'ring', center = [5, 5], radius = 2, even = true"));
    for (agent, [x, y]) in agents.iter().zip([[7.0, 5.0], [5.0, 7.0], [3.0, 5.0], [5.0, 3.0]]) {
        assert_near(position(agent), [x, y, 0.0], 1e-6);
    }
    refused(
        &group("a", 4, "type = 'disc', center = [5, 5], radius = 2, even = true"),
        &["for a ring"],
    );
}

#[test]
fn random_goals_avoid_solids() {
    let toml = |left: u32| {
        format!(
            "obstacle = [{{ type = 'box', min = [{left}, -9], max = [99, 99] }}]\n{}{SEEKING}\n\
             goal = {{ type = 'box', min = [2, 0], max = [20, 9] }}",
            group("a", 100, "type = 'box', min = [0, 0], max = [0, 9]")
        )
    };
    let agents = Run::cpu(&scene(&toml(6))).step(600);
    // An agent whose goal was in the box would be pressed against it.
    assert!(agents.iter().filter(|agent| agent.position[0] > 5.74).count() < 5);
    assert!(agents.iter().all(|agent| agent.position[0] > 1.8));
    refused(&toml(1), &["no room for goals"]);
}
