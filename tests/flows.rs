//! Flow fields, and the files that they come from.

use crate::support::*;
use throng::Scene;

/// Agents whose first acceleration is the flow `f` at their place, less their velocity.
fn drifters(size: &str, flow: &str, agents: &str) -> String {
    format!(
        "dt = 0.5\nworld.size = {size}\nflow.f = {{ {flow} }}\n[[group]]\nname = 'a'\n\
         max_speed = 100\nmax_acceleration = 100\nagents = [{agents}]\n\
         steer = [{{ type = 'follow_flow', flow = 'f', time_to_target = 1 }}]"
    )
}

const GRID: &str = "type = 'grid', rows = [[[0, 0], [4, 0]], [[0, 8], [8, 8]]]";
const GRID_FILE: &str = "x,y,vx,vy\n10,10,8,8\n0,0,0,0\n0,10,0,8\n10,0,4.0,0\n";

#[test]
fn a_grid_is_interpolated_at_the_predicted_position() {
    let agents = "{ position = [5, 2.5] }, { position = [4, 5], velocity = [1, 0] }, \
                  { position = [30, -7] }";
    let expected = [[2.5, 2.0, 0.0], [2.0, 4.0, 0.0], [4.0, 0.0, 0.0]];
    assert_accelerations(&drifters("[10, 10]", GRID, agents), &expected);

    let wrapping = drifters(
        "[10, 10]\nworld.edges = 'wrap'",
        GRID,
        "{ position = [9, 0], velocity = [6, 0] }",
    );
    assert_accelerations(&wrapping, &[[-4.0, 0.0, 0.0]]);
    let layers = "type = 'grid', layers = 2, rows = [[[0, 0, 4]], [[8, 0, 0]]]";
    assert_accelerations(
        &drifters("[9, 9, 8]", layers, "{ position = [1, 1, 2] }"),
        &[[2.0, 0.0, 3.0]],
    );
}

#[test]
fn built_in_flows_give_their_worked_values() {
    // 5 from the middle, and half way out of the core.
    let agents = "{ position = [11, 12] }, { position = [9, 8] }";
    for (flow, expected) in [
        ("'vortex', speed = 5, radius = 2", [[-4.0, 3.0, 0.0], [0.0, 2.5, 0.0]]),
        ("'source', speed = 5, radius = 2", [[3.0, 4.0, 0.0], [2.5, 0.0, 0.0]]),
        ("'sink', center = [11, 8]", [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0]]),
        ("'uniform', velocity = [1, 2]", [[1.0, 2.0, 0.0]; 2]),
    ] {
        assert_accelerations(&drifters("[16, 16]", &format!("type = {flow}"), agents), &expected);
    }
}

#[test]
fn an_agent_keeps_its_orbit_in_a_vortex() {
    let toml = "flow.f = { type = 'vortex', speed = 2 }\n[[group]]\nname = 'a'
        agents = [{ position = [60, 50] }]\nsteer = [{ type = 'follow_flow', flow = 'f' }]";
    for mut run in both(toml) {
        // Half a lap of radius 10 at speed 2 takes 5π seconds, and the start a tenth more.
        assert_near(position(&run.step(948)[0]), [40.0, 50.0, 0.0], 0.5);
    }
}

#[test]
fn noise_has_its_speed_follows_its_seed_and_keeps_agents_evenly_spread() {
    for size in ["[30, 30]", "[30, 30, 30]"] {
        let run = |seed| {
            Run::cpu(&scene(&format!(
                "dt = 0.05\nworld = {{ size = {size}, edges = 'wrap' }}
                flow.f = {{ type = 'noise', wavelength = 20, speed = 2, seed = {seed} }}
                [[group]]\nname = 'a'\ncount = 3600\nmax_speed = 50\nmax_acceleration = 500
                steer = [{{ type = 'follow_flow', flow = 'f', time_to_target = 0 }}]"
            )))
        };
        assert_ne!(run(1).step(1)[0].velocity, run(2).step(1)[0].velocity);
        let (mut cells, mut squares) = ([0; 36], 0.0);
        for agent in run(1).step(200) {
            cells[(agent.position[0] / 5.0) as usize * 6 + (agent.position[1] / 5.0) as usize] += 1;
            squares += velocity(&agent).length_squared() / 3600.0;
        }
        assert!((squares.sqrt() - 2.0).abs() < 0.15, "{squares}");
        assert!(cells.iter().all(|count| (60..140).contains(count)), "{cells:?}");
    }
}

#[test]
fn the_gpu_agrees_with_the_reference() {
    for world in ["size = [20, 20]", "size = [20, 10, 5], edges = 'wrap'"] {
        let toml = format!(
            "dt = 0.1\nworld = {{ {world} }}
            flow.a.type = 'noise'
            flow.b = {{ type = 'sink', min = [5, 5], max = [5, 9], radius = 1 }}
            flow.c = {{ type = 'grid', rows = [[[1, 0]]] }}
            [[group]]\nname = 'a'\ncount = 400\nmax_speed = [0, 4]
            steer = [
              {{ type = 'follow_flow', flow = 'b', prediction = 0 }},
              {{ type = 'follow_flow', flow = 'a', prediction = 2 }},
              {{ type = 'follow_flow', flow = 'c' }},
            ]"
        );
        assert_verified(&scene(&toml), 40);
    }
}

/// A folder with a scene that reads `wind.csv` beside it.
fn with_wind_file() -> Folder {
    let folder = Folder::new();
    let toml = drifters("[50, 50]", "type = 'file', path = 'wind.csv'", "{ position = [5, 2.5] }");
    folder.write("scene.toml", toml + "\n[[group]]\nname = 'b'\ncount = 1");
    folder
}

#[test]
fn a_file_reads_the_same_however_it_was_saved_and_scales_with_the_scene() {
    let folder = with_wind_file();
    let european = GRID_FILE.replace(',', ";").replace('.', ",").to_uppercase();
    let european = format!("\u{feff}Wind\n\n{european}").replace('\n', "\r\n");
    for bytes in
        [GRID_FILE.into(), european.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()]
    {
        folder.write("wind.csv", bytes);
        let scene = Scene::load(folder.path("scene.toml")).unwrap();
        for mut run in on_both(scene.scaled(8).unwrap()).chain(on_both(scene)) {
            assert_near(velocity(&run.step(1)[0]), [1.25, 1.0, 0.0], 1e-5);
        }
    }
}

#[test]
fn a_bad_file_gets_its_line_and_cause() {
    let folder = with_wind_file();
    folder.throng("check scene.toml").fails(2, &["cannot read", "wind.csv", "scene.toml:3"]);
    for (right, wrong, phrases) in [
        ("4.0", "inf", &["wind.csv:5", "`vx`", "finite"][..]),
        ("4.0", "1e20", &["wind.csv:5", "at most"]),
        ("0,0,0,0", "0,0,0", &["wind.csv:3", "3 fields"]),
        (",vy", ",v", &["wind.csv:1", "`vy`"]),
        ("0,0,0,0", "3,0,0,0", &["wind.csv:3", "evenly spaced"]),
        ("0,0,0,0", "10,10,0,0", &["wind.csv:3", "line 2 already"]),
        ("0,10,0,8\n", "", &["no row gives the node at [0.0, 10.0]"]),
    ] {
        folder.write("wind.csv", GRID_FILE.replace(right, wrong));
        folder.throng("check scene.toml").fails(2, phrases);
    }
}

#[test]
fn mistakes_are_named() {
    let with = |flow| drifters("[10, 10]", flow, "{ position = [1, 1] }");
    refused(&with(GRID).replace("flow.f", "flow.ff"), &["unknown flow `f`", "`ff`"]);
    refused(&with("type = 'vortx'"), &["`vortex`"]);
    refused(&with("type = 'grid', rows = []"), &["at least one vector"]);
    refused(&with("type = 'grid', rows = [[[1, 0]], []]"), &["the first has 1"]);
    refused(&with("type = 'sink', max = [-1, 5]"), &["below `min` along x"]);
    refused(&with("type = 'noise', wavelength = 0.1"), &["too fine", "400"]);
}
