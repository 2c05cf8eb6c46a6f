//! What the program makes of a whole run: trajectories for PedPy, and the mean density.

use crate::support::*;

/// One agent stands, and one crosses at 2 m/s.
const TWO: &str = "dt = 0.05\nworld.size = [20, 10]\n[[group]]\nname = 'a'\nradius = 0.5
agents = [{ position = [5, 5] }, { position = [10, 2.5], velocity = [2, 0] }]";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("two.toml", TWO);
    folder
}

#[test]
fn pedpy_gets_its_header_and_evenly_spaced_frames() {
    let text =
        folder().throng("run two.toml --steps 12 --every 5 --format pedpy --out -").succeeds();
    let mut lines = text.lines();
    assert_eq!(
        [lines.next(), lines.next()],
        [Some("# framerate: 4"), Some("# id frame x/m y/m z/m")]
    );
    let rows = Vec::from_iter(lines);
    assert_eq!(rows.len(), 6, "{text}");
    for (at, row) in rows.iter().enumerate() {
        let (id, frame) = ((at % 2) as f32, (at / 2) as f32);
        let expected = [id, frame, 5.0 + id * (5.0 + 0.5 * frame), 5.0 - 2.5 * id, 0.0];
        let numbers = Vec::from_iter(row.split(' ').map(|it| it.parse::<f32>().unwrap()));
        let is_right =
            numbers.iter().zip(expected).all(|(it, expected)| (it - expected).abs() < 1e-4);
        assert!(numbers.len() == 5 && is_right, "{row}");
    }
}

#[test]
fn options_that_do_not_suit_are_refused() {
    let folder = folder();
    for (arguments, phrase) in [
        ("run two.toml --steps 1 --format pedpy --out a.txt", "--every"),
        ("run two.toml --steps 1 --every 1 --format pedpy --out a.npy", "ends in .txt"),
        (
            "run two.toml --steps 1 --every 1 --format pedpy --attributes --out a.txt",
            "--attributes",
        ),
        ("run two.toml --steps 1 --format npy --out a.csv", "disagree"),
        ("render two.toml --steps 1 --mean-density --out a.gif", "needs a .png"),
        ("render flock-3d --steps 1 --mean-density --out a.png", "needs a plane"),
    ] {
        folder.throng(arguments).fails(2, &[phrase]);
    }
    assert_eq!(folder.names(), ["two.toml"]);
}

/// One that stands is a normal distribution with a deviation of 0.75, whose peak is 0.283.
#[test]
fn the_mean_density_is_highest_where_an_agent_stands_and_shows_the_way_of_one_that_walks() {
    let folder = folder();
    let ran = folder.throng("render two.toml --steps 80 --mean-density --size 400x200 --out a.png");
    assert!(ran.stderr.contains("highest mean density: 0.28"), "{}", ran.stderr);
    ran.succeeds();
    let picture = Picture::from_png(&folder.read("a.png"));
    let [standing, walked, empty] =
        [[105, 100], [280, 147], [280, 50]].map(|[x, y]| picture.at(x, y));
    assert!(standing[0] > 240 && walked[2] > empty[2] + 50, "{standing:?} {walked:?} {empty:?}");
}
