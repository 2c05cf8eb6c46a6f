//! A walkable area is read however GIS tools saved it, and a mistake gets its place and cause.

use crate::support::*;
use throng::{Error, Scene};

/// A hall with a pillar that leaves a way only at the top.
const HALL: &str = "POLYGON ((2 1, 14 1, 14 9, 2 9, 2 1),\n(7 1.2, 7 7, 9 7, 9 1.2, 7 1.2))\n";
const WALKERS: &str = "dt = 0.05\nworld.walkable = 'floor.wkt'
[[group]]\nname = 'a'\ncount = 20\nremove_on_arrival = true
steer = [{ type = 'navigate', target = [13, 2] }]\navoidance = { type = 'pedestrian' }\n";

fn on_floor(toml: &str, wkt: impl AsRef<[u8]>) -> Result<Scene, Error> {
    scene_with(toml, &[("floor.wkt", wkt.as_ref())])
}

fn is_on_the_floor([x, y, _]: [f32; 3]) -> bool {
    let is_by_the_pillar = (6.8..9.2).contains(&x) && y < 7.0;
    (2.24..13.76).contains(&x) && (1.24..8.76).contains(&y) && !is_by_the_pillar
}

#[test]
fn agents_start_on_the_floor_keep_to_it_and_find_their_way() {
    let scene = on_floor(WALKERS, HALL).unwrap();
    assert_verified(&scene, 40);
    for mut run in on_both(scene) {
        for agent in (0..160).flat_map(|_| run.step(5)) {
            assert!(is_on_the_floor(agent.position), "{agent:?}");
        }
        assert_eq!(run.counters().arrived, 20);
    }
}

#[test]
fn a_floor_reads_the_same_however_it_was_saved() {
    let agents = |wkt: &[u8]| Run::cpu(&on_floor(WALKERS, wkt).unwrap()).step(20);
    let expected = agents(HALL.as_bytes());
    let written = [
        "SRID=25832;POLYGON((2 1,14 1,14 9,2 9,2 1),(7 1.2,7 7,9 7,9 1.2,7 1.2))",
        "Polygon Z ((2 1 5, 14 1 5, 14 9 5, 2 9 5, 2 1 5), (7 1.2 0, 7 7 0, 9 7 0, 9 1.2 0, 7 1.2 0))",
        "polygon ((2 1 5, 14 1 5, 14 9 5, 2 9 5, 2 1 5), (7 1.2 0, 7 7 0, 9 7 0, 9 1.2 0, 7 1.2 0))",
        "PolygonZM((2 1 0 0, 14 1 0 0, 14 9 0 0, 2 9 0 0, 2 1 0 0), (7 1.2 0 0, 7 7 0 0, 9 7 0 0, 9 1.2 0 0, 7 1.2 0 0))",
        "POLYGON ((2 1, 2 9, 14 9, 14 1, 2 1), (7 1.2, 9 1.2, 9 7, 7 7, 7 1.2))",
        "MULTIPOLYGON (((14 9, 2 9, 2 1, 2 1, 14 1, 14 9), (9 7, 9 1.2, 7 1.2, 7 7, 9 7)))",
        "GEOMETRYCOLLECTION (POLYGON ((2.0 1e0, 1.4E1 1, 14 9, 2 9, 2 1), (7 1.2, 7 7, 9 7, 9 1.2, 7 1.2)))",
    ];
    for wkt in saved_variants(HALL).into_iter().chain(written.map(Vec::from)) {
        assert!(agents(&wkt) == expected, "{}", String::from_utf8_lossy(&wkt));
    }
}

#[test]
fn each_part_of_a_multipolygon_is_floor_and_all_between_is_solid() {
    let wkt = "MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((10 0, 14 0, 12 4, 10 0)))";
    let toml = "world.walkable = 'floor.wkt'\n[[group]]\nname = 'a'\ncount = 300\nsteer = [{ type = 'wander' }]";
    for mut run in on_both(on_floor(toml, wkt).unwrap()) {
        let in_triangle = |[x, y, _]: [f32; 3]| y > 0.0 && y < 4.0 - 2.0 * (x - 12.0).abs();
        let (right, left): (Vec<_>, Vec<_>) =
            run.step(200).into_iter().map(|it| it.position).partition(|&at| in_triangle(at));
        assert!(left.iter().all(|at| at[..2].iter().all(|it| (0.24..3.76).contains(it))));
        assert!(right.len() > 50 && left.len() > 150, "{} and {}", left.len(), right.len());
    }
}

#[test]
fn a_mistake_gets_its_place_and_cause() {
    for (wkt, phrase) in [
        ("POLYGON ((0 0, 9 9,\n 9 0, 0 9, 0 0))", "floor.wkt:2:2: the ring crosses itself"),
        ("POLYGON ((0 0, 9 0, 1e39 9, 0 0))", "floor.wkt:1:21: the point 1e39 9.0 is too large"),
        (
            "POLYGON ((391000 5820000, 391020 5820000, 391020 5820020, 391000 5820000))",
            "floor.wkt:1:11: the point 391000.0 5820000.0 is too large for 32-bit floats",
        ),
        ("POLYGON ((0 0, 9 0, 9 nan, 0 0))", "floor.wkt:1:21: the point `9 nan`"),
        ("POLYGON ((0 0, 9 0, 9 9, 0 9))", "floor.wkt:1:26: a ring must end where it starts"),
        ("POLYGON ((0 0, 9 0 9 9, 0 0))", "floor.wkt:1:16: this point has 4 numbers"),
        ("POLYGON ((0 0, 9 0, 9 x, 0 0))", "floor.wkt:1:21: `x` is not a number"),
        ("POLYGON ((0 0, 9 0, 9 9, 0 0)", "floor.wkt:1:9: the file ends before this bracket"),
        ("POLYGON ((0 0, 9 0, 0 0))", "a ring needs 3 different points"),
        ("LINESTRING (0 0, 9 9)", "floor.wkt:1:1: expected POLYGON or MULTIPOLYGON"),
        ("POLYGON EMPTY", "there is no polygon in it"),
        ("", "there is no polygon in it"),
        (&HALL.repeat(2), "floor.wkt:3:1: more follows the geometry"),
        ("POLYGON ((0 0, 9 0, 9 9, 0 0), (20 0, 29 0, 29 9, 20 0))", "the hole lies outside"),
        (
            "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0)), ((5 1, 12 1, 12 3, 5 1)))",
            "two rings cross or share a side",
        ),
    ] {
        assert_refused(on_floor(WALKERS, wkt), phrase);
    }
}

#[test]
fn keys_that_disagree_with_the_floor_are_refused() {
    for (keys, phrase) in [
        ("world.edges = 'wrap'", "cannot wrap"),
        ("world.size = [50, 50]", "walkable area"),
        ("world.origin = [1, 1]", "the walkable area starts at [2, 1]"),
        ("world.map = { type = 'city', size = [32, 32] }", "not both"),
    ] {
        assert_refused(on_floor(&format!("{keys}\n{WALKERS}"), HALL), phrase);
    }
    let inside = WALKERS.replace("count = 20", "agents = [{ position = [8, 4] }]");
    assert_refused(on_floor(&inside, HALL), "walkable area");
    assert_refused(scene_with(WALKERS, &[]), "floor.wkt");
}

#[test]
fn the_picture_has_the_floor_and_its_hole() {
    let scene = on_floor(&WALKERS.replace("count = 20", "count = 0"), HALL).unwrap();
    let picture = Picture::of(gpu(), &scene, [240, 160]);
    let [floor, pillar] = [50, 120].map(|x| picture.at(x, 90));
    assert!(pillar[2] > floor[2] + 15, "{floor:?} and {pillar:?}");
}
