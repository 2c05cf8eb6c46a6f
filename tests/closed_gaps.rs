//! The notice that names the `cell_size` which opens a gap that the route lattice closes.

use crate::support::*;
use glam::Vec2;
use throng::Scene;

/// A closed room of side `size`, cut in two by a wall that is turned by `degrees` and has a
/// passage `width` wide and 2 long. One agent of `radius` starts on the far side from its goal.
fn passage(size: f32, degrees: f32, width: f32, radius: f32) -> String {
    let at = |x: f32, y: f32| {
        let turned = Vec2::from_angle(degrees.to_radians()).rotate(Vec2::new(x, y));
        (turned + 0.5 * size + 0.125).to_array()
    };
    let half = |side: f32| {
        let (near, far) = (0.5 * width * side, size * side);
        let points = [at(-1.0, near), at(1.0, near), at(1.0, far), at(-1.0, far)];
        format!("[[obstacle]]\ntype = 'polygon'\npoints = {points:?}\n")
    };
    format!(
        "dt = 0.05\n[world]\nsize = [{size}, {size}]\nedges = 'bounce'\n{}{}[[group]]\nname = 'a'
        radius = {radius}\nagents = [{{ position = {:?} }}]
        steer = [{{ type = 'navigate', target = {:?} }}]\n",
        half(1.0),
        half(-1.0),
        at(-4.0, 2.0),
        at(4.0, 2.0)
    )
}

fn named_size(scene: &Scene) -> Option<f32> {
    let notice = scene.notices().unwrap().pop()?;
    let named = notice.split("`cell_size = ").nth(1).unwrap_or_else(|| panic!("{notice}"));
    Some(named.split('`').next().unwrap().parse().unwrap())
}

/// Checks that a size is named just if an agent has no route, and that it then arrives.
fn is_closed_and_opened(mut scene: Scene) -> bool {
    let mut run = Run::cpu(&scene);
    run.step(8);
    let size = named_size(&scene);
    assert_eq!(size.is_some(), run.counters().unreachable > 0);
    if size.is_some() {
        scene.routes.cell_size = size;
        assert_eq!(named_size(&scene), None);
        let mut run = Run::cpu(&scene);
        run.step(400);
        assert_eq!((run.counters().unreachable, run.counters().arrived), (0, 1), "{size:?}");
    }
    size.is_some()
}

#[test]
fn the_named_size_opens_a_gap_at_any_angle() {
    let mut closed = 0;
    for degrees in [0.0, 17.0, 45.0, 90.0, 118.0] {
        for (width, radius) in [(0.6, 0.25), (0.7, 0.25), (1.3, 0.5), (1.0, 0.25)] {
            println!("{width} wide at {degrees}°");
            closed +=
                u32::from(is_closed_and_opened(scene(&passage(12.0, degrees, width, radius))));
        }
    }
    assert!((8..=15).contains(&closed), "{closed}");
}

#[test]
fn the_named_size_opens_a_gap_in_a_map_and_one_at_the_worlds_edge() {
    let rows = ["....@....", "....@....", ".........", ".........", "....@....", "....@...."];
    let toml = "dt = 0.05\nworld.map = 'a.map'\nroutes.cell_size = 1\n[[group]]\nname = 'a'\nradius = 0.7
        agents = [{ position = [1.5, 1.5], goal = [7.5, 1.5] }]\nsteer = [{ type = 'navigate', target = 'goal' }]";
    assert!(is_closed_and_opened(
        scene_with(toml, &[("a.map", map_text(&rows).as_bytes())]).unwrap()
    ));
    assert!(is_closed_and_opened(scene(
        "dt = 0.05\nworld = { size = [10, 6.9], edges = 'bounce' }\nroutes.cell_size = 1
        [[obstacle]]\ntype = 'box'\nmin = [4, -1]\nmax = [5, 6.2]
        [[group]]\nname = 'a'\nagents = [{ position = [1, 3] }]\nsteer = [{ type = 'navigate', exits = [[9, 3]] }]"
    )));
}

#[test]
fn nothing_is_said_of_a_gap_too_narrow_for_the_body_or_of_one_that_nobody_needs() {
    assert_eq!(named_size(&scene(&passage(12.0, 30.0, 0.45, 0.25))), None);
    let way_round = passage(12.0, 0.0, 0.6, 0.25).replace("'bounce'", "'open'");
    assert_eq!(named_size(&scene(&way_round)), None);
    let walled_in = way_round
        + "[[obstacle]]\ntype = 'wall'\nclosed = true\npoints = [[1, 7], [3, 7], [3, 9], [1, 9]]";
    assert_eq!(named_size(&scene(&walled_in)), None);
}

#[test]
fn a_gap_that_needs_too_many_nodes_is_pointed_at() {
    let toml =
        passage(12.0, 20.0, 0.504, 0.25).replace("dt = 0.05", "dt = 0.05\nroutes.cell_size = 0.5");
    let notices = scene(&toml).notices().unwrap();
    assert!(notices[0].contains("too many nodes to try"), "{notices:?}");
}

#[test]
fn the_commands_name_the_size() {
    let (folder, toml) = (Folder::new(), passage(12.0, 0.0, 0.6, 0.25));
    folder.write("gap.toml", &toml);
    let advice = format!("`cell_size = {}`", named_size(&scene(&toml)).unwrap());
    folder.throng("check gap.toml").fails(0, &[&advice]);
    let stderr = folder.throng("run gap.toml --steps 8 --backend cpu").stderr;
    let line = stderr.lines().find(|line| line.starts_with("unreachable: 1 "));
    assert!(line.unwrap().contains(&advice), "{stderr}");
}
