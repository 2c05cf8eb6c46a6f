//! Pictures of paths, flows, targets and trails.

use crate::support::*;
use throng::render::{Camera, Offscreen};
use throng::{Gpu, Simulation};

const SIZE: [u32; 2] = [200, 200];
/// A unit is two pixels, and y = 50 is between rows 99 and 100.
const PLANE: &str = "world = { size = [100, 100], edges = 'wrap' }\nview.zoom = 1.04\n";
const IDLER: &str = "[[group]]\nname = 'a'\nagents = [{ position = [1, 1] }]\n";

fn picture(toml: &str) -> Picture {
    Picture::of(gpu(), &scene(toml), SIZE)
}

/// How much bluer than the floor a pixel is.
fn glow(picture: &Picture, x: u32, y: u32) -> u8 {
    picture.at(x, y)[2].saturating_sub(picture.at(190, 10)[2])
}

#[test]
fn a_path_is_drawn_in_its_corridor_and_cut_at_the_seam() {
    let steer = "steer = [{ type = 'follow_path', path = 'p', mode = 'corridor', radius = 5 }]";
    let picture = picture(&format!("{PLANE}path.p.points = [[70, 50], [120, 50]]\n{IDLER}{steer}"));
    for x in [20, 170] {
        let [line, corridor, outside] = [100, 108, 112].map(|y| glow(&picture, x, y));
        assert!(line > 70 && (15..40).contains(&corridor) && outside == 0, "{line} {corridor}");
    }
    assert_eq!(glow(&picture, 100, 100), 0);
}

#[test]
fn a_flow_is_drawn_as_arrows_that_point_along_it() {
    // One arrow, 40 pixels long, in the middle of the picture.
    let flow = "flow.f = { type = 'uniform', velocity = [0, 3], min = [37.5, -437.5], max = [62.5, 562.5] }";
    let picture = picture(&format!("{PLANE}{flow}\n{IDLER}"));
    let width = |y| (80..120).filter(|&x| glow(&picture, x, y) > 20).count();
    assert_eq!([width(77), width(100), width(117), width(123)], [0, 2, 2, 0]);
    assert!(width(83) > 3, "the barbs are at the top");
}

#[test]
fn a_target_is_a_ring_in_a_plane_and_in_a_volume() {
    for (world, target) in
        [(PLANE, [30.0, 60.0, 0.0]), ("world.size = [50, 70, 40]\n", [30.0, 60.0, 30.0])]
    {
        let toml = format!("{world}{IDLER}steer = [{{ type = 'seek', target = {target:?} }}]");
        let middle = Camera::new(&scene(&toml), SIZE).pixel_of(target, SIZE).unwrap();
        let picture = picture(&toml);
        let bright = picture
            .each()
            .filter(|(place, pixel)| pixel[0] > 100 && place.distance(middle.into()) < 20.0);
        let radii: Vec<f32> = bright.map(|(place, _)| place.distance(middle.into())).collect();
        assert!(
            radii.iter().all(|radius| *radius < 2.1 || (radius - 7.0).abs() < 1.3),
            "{radii:?}"
        );
        assert!(radii.len() > 40, "{radii:?}");
    }
}

/// After 4 s it has gone from x = 80 through the seam to x = 20. A neighbour search reorders it.
const RUNNER: &str = "dt = 0.02\nview.trails = 3
    [[group]]\nname = 'runner'\ncolor = '#f00'\nmax_speed = 10
    agents = [{ position = [80, 50], velocity = [10, 0] }, { position = [50, 20] }]
    steer = [{ type = 'separation', radius = 1 }]";

#[track_caller]
fn assert_trail(picture: &Picture) {
    let red = |x| picture.at(x, 100)[0].saturating_sub(picture.at(100, 10)[0]);
    let [fresh, older, beyond_the_seam] = [34, 8, 194].map(red);
    assert!(
        fresh > older && older > beyond_the_seam && beyond_the_seam > 5,
        "{fresh} {older} {beyond_the_seam}"
    );
    assert!((46..174).all(|x| red(x) == 0), "a streak, or a trail that is too long");
}

#[test]
fn a_trail_fades_and_crosses_the_seam_without_a_streak() {
    let gl = cfg!(target_os = "linux").then(|| Gpu::new(Some("(gl)")).unwrap());
    for gpu in gl.iter().chain([gpu()]) {
        let mut simulation = Simulation::new(gpu, &scene(&format!("{PLANE}{RUNNER}"))).unwrap();
        let mut offscreen = Offscreen::new(&simulation, SIZE).unwrap();
        offscreen.renderer.step(&mut simulation, 200).unwrap();
        assert_trail(&Picture::from_bytes(SIZE, &offscreen.picture(&simulation).unwrap()));
        offscreen.renderer.set_trails(&simulation, 0.0).unwrap();
        let bare = Picture::from_bytes(SIZE, &offscreen.picture(&simulation).unwrap());
        assert_eq!(bare.at(30, 100), bare.at(100, 10));
    }
}

#[test]
fn trails_look_the_same_however_the_steps_are_split() {
    let scene = scene(&format!("{PLANE}{RUNNER}"));
    let picture_after = |calls: &[u64]| {
        let mut simulation = Simulation::new(gpu(), &scene).unwrap();
        let mut offscreen = Offscreen::new(&simulation, SIZE).unwrap();
        for &steps in calls {
            offscreen.renderer.step(&mut simulation, steps).unwrap();
        }
        offscreen.picture(&simulation).unwrap()
    };
    let whole = picture_after(&[200]);
    assert_trail(&Picture::from_bytes(SIZE, &whole));
    assert!(picture_after(&[1, 2, 4, 8, 63, 122]) == whole);
    assert!(picture_after(&[1; 200]) == whole);
}

#[test]
fn the_render_command_draws_trails() {
    let folder = Folder::new();
    folder.write("scene.toml", format!("{PLANE}{RUNNER}"));
    folder.throng("render scene.toml --steps 200 --size 200x200 --out a.png").succeeds();
    assert_trail(&Picture::from_png(&folder.read("a.png")));

    folder
        .throng("render scene.toml --steps 200 --every 200 --size 200x200 --out a.gif")
        .succeeds();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let bytes = folder.read("a.gif");
    let last = options.read_info(&bytes[..]).unwrap().into_iter().last().unwrap().unwrap();
    assert!(Picture::from_bytes(SIZE, &last.buffer).at(30, 100)[0] > 60);
}
