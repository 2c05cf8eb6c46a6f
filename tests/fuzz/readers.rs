//! Each parser, with good files for it.

use super::mutation::{self, Rng};
use crate::support::*;
use std::cell::RefCell;
use std::path::Path;
use throng::{CpuSimulation, Error, Scene, Simulation, Snapshot};

pub const EVERYTHING: &str = include_str!("../scenes/everything.toml");
const WALKER: &str =
    "[[group]]\nname = 'a'\ncount = 2\nsteer = [{ type = 'navigate', target = [0.5, 0.5] }]";

type Read = Box<dyn Fn(&Path) -> Result<(), Error>>;

pub struct Reader {
    pub name: &'static str,
    /// What the input is saved as.
    pub file: &'static str,
    pub samples: Vec<Vec<u8>>,
    pub mutate: fn(&mut Rng, &[Vec<u8>]) -> Vec<u8>,
    pub read: Read,
}

fn of_text<T: Into<Vec<u8>>>(
    name: &'static str,
    file: &'static str,
    samples: impl IntoIterator<Item = T>,
    read: Read,
) -> Reader {
    Reader {
        name,
        file,
        samples: samples.into_iter().map(Into::into).collect(),
        mutate: mutation::text,
        read,
    }
}

fn check(scene: Result<Scene, Error>) -> Result<(), Error> {
    scene.and_then(|scene| scene.check()).map(drop)
}

/// Reads the input through a scene that names it.
fn through(toml: String) -> Read {
    Box::new(move |path| check(Scene::parse_at(&toml, path.with_file_name("scene.toml"), &[])))
}

pub fn all() -> Vec<Reader> {
    let bundled = Scene::bundled_names().into_iter().map(|name| Scene::bundled_toml(name).unwrap());
    let spawning = |file| {
        through(format!("[[group]]\nname = 'a'\nspawn = {{ type = 'file', path = '{file}' }}"))
    };
    let mapped = |file| through(format!("world.map = '{file}'\n{WALKER}"));
    let flowing = "world.size = [9, 9, 9]\n[flow.f]\ntype = 'file'\npath = 'flow.csv'\n[[group]]\nname = 'a'\ncount = 1
        steer = [{ type = 'follow_flow', flow = 'f' }]";
    let custom = "[behaviour.b]\nfile = 'code.wgsl'\n[[group]]\nname = 'a'\ncount = 1\nsteer = [{ type = 'custom', name = 'b' }]
        [behaviour.b.parameters]\nradius = 1\naim = { target = [1, 1] }";
    let overriding = |path: &Path| {
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        check(Scene::parse_at(EVERYTHING, "all.toml", &Vec::from_iter(text.lines())))
    };
    let mut settings = Vec::new();
    list_settings("", &toml::Value::Table(EVERYTHING.parse().unwrap()), &mut settings);
    let stepper = CpuSimulation::new(&scene(EVERYTHING)).unwrap();
    let resuming = move |path: &Path| {
        let mut simulation = stepper.clone();
        simulation.resume(&Snapshot::load(path)?)?;
        simulation.step_with_events(2);
        let _ = (simulation.agents(), simulation.projectiles(), simulation.count_overlapping());
        Ok(())
    };
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    vec![
        of_text(
            "scene",
            "scene.toml",
            [EVERYTHING].into_iter().chain(bundled),
            Box::new(|path| check(Scene::load(path))),
        ),
        of_text("set", "settings.txt", settings, Box::new(overriding)),
        of_text(
            "csv",
            "starts.csv",
            [
                "x,y,vx,vy,orientation,goal_x,goal_y\n1,2,0.5,-1,3,9,9\n4.5,6,0,0,,,\n".into(),
                "sep=;\nTitle\n\"X\";y;name\r\n1,5;2;\"a\nb\"\r\n# note\n3;4;c\n".into(),
                utf16("\u{feff}# x y z\n1 2 0\n 3  4 0\n"),
            ],
            spawning("starts.csv"),
        ),
        of_text(
            "flow",
            "flow.csv",
            [
                "x,y,vx,vy\n0,0,1,0\n1,0,1,2\n2,0,3,3\n0,5,0,1\n1,5,0.5,1\n2,5,1,1\n",
                "x,y,z,vx,vy,vz\n0,0,0,1,0,1\n0,0,3,1,0,1\n2,0,0,1,0,1\n2,0,3,1,0,1\n",
            ],
            through(flowing.into()),
        ),
        of_text(
            "map",
            "town.map",
            [map_text(&["..@.", ".T..", "G..S"]), map_text(&["..", ".."])],
            mapped("town.map"),
        ),
        of_text(
            "scen",
            "trips.scen",
            [
                "version 1\n0\ta b.map\t9\t8\t1\t2\t3\t4\t2.83\n1\ta b.map\t9\t8\t0\t0\t8\t7\t10\n",
                "0,a.map,9,8,1,2,3,4,2.83\n# note\n0 a.map 9 8 1 2 3 4 2,83\n",
            ],
            spawning("trips.scen"),
        ),
        of_text(
            "wkt",
            "floor.wkt",
            [
                "POLYGON ((0 0, 9 0, 9 8, 0 8, 0 0), (3 3, 3 5, 5 5, 5 3, 3 3))",
                "SRID=1;MultiPolygon Z (((0 0 1, 4 0 1, 0 4 1, 0 0 1)),\n((5 5 0, 9 5 0, 9 9 0, 5 5 0)))",
            ],
            through(format!("world.walkable = 'floor.wkt'\n{WALKER}")),
        ),
        Reader {
            name: "png",
            file: "town.png",
            samples: images(),
            mutate: mutation::png,
            read: mapped("town.png"),
        },
        of_text("wgsl", "code.wgsl", CODE, through(custom.into())),
        Reader {
            name: "snapshot",
            file: "state.snap",
            samples: snapshots(),
            mutate: mutation::snapshot,
            read: Box::new(resuming),
        },
    ]
}

pub fn snapshots_on_the_gpu() -> Reader {
    let mut simulation = Simulation::new(gpu(), &scene(EVERYTHING)).unwrap();
    simulation.set("source.0.rate=50").map(drop).unwrap();
    simulation.step(20).unwrap();
    let mut samples = snapshots();
    samples.push(bytes_of(&simulation.snapshot().unwrap()));
    let simulation = RefCell::new(Simulation::new(gpu(), &scene(EVERYTHING)).unwrap());
    let read = Box::new(move |path: &Path| {
        let mut simulation = simulation.borrow_mut();
        simulation.resume(&Snapshot::load(path)?)?;
        simulation.step_with_events(2)?;
        simulation
            .projectiles()
            .and(simulation.agents())
            .and(simulation.count_overlapping())
            .map(drop)
    });
    Reader { name: "snapshot on GPU", file: "gpu.snap", samples, mutate: mutation::snapshot, read }
}

const CODE: [&str; 2] = [
    "const GAIN = 2.0; /* a /* nested */ note */
    fn half(a: vec3f) -> vec3f { return a * 0.5; } // half
    fn steer(me: Agent, p: Parameters) -> vec3f {
        var all = array<f32, 3>(1.0, 2.0, 3.0);
        for (var n = 0u; n < 3u; n++) { all[n] += sin(me.time); }
        if all[1] > 1.0 { return half(p.aim.offset); } else if me.id == 2u { return me.left; }
        switch me.id { case 1u, 2u: { all[0] = 1e3; } default: {} }
        return unit(me.velocity).yxz * GAIN;
    }",
    "struct Sum { pull: vec3f, count: u32 }
    alias Pair = vec2<f32>;
    fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum {
        return Sum(sum.pull + other.offset / p.radius, sum.count + 1u);
    }
    fn steer(me: Agent, p: Parameters, sum: Sum) -> Steering {
        return Steering(sum.pull, Pair(1.0, f32(sum.count << 2u)).y);
    }",
];

/// An override for every value of a scene, which sets it to what it is.
fn list_settings(path: &str, value: &toml::Value, settings: &mut Vec<String>) {
    let mut enter = |key: &str, value| list_settings(&format!("{path}.{key}"), value, settings);
    match value {
        toml::Value::Table(table) => table.iter().for_each(|(key, value)| enter(key, value)),
        toml::Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, item)| enter(&at.to_string(), item))
        }
        _ => {}
    }
    settings.extend(path.strip_prefix('.').map(|path| format!("{path}={value}\n")));
}

fn images() -> Vec<Vec<u8>> {
    use png::{BitDepth::*, ColorType::*};
    let image = |(color, depth): (png::ColorType, png::BitDepth)| {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 8, 4);
        encoder.set_color(color);
        encoder.set_depth(depth);
        encoder.set_compression(png::Compression::NoCompression);
        if color == Indexed {
            encoder.set_palette(&[0, 0, 0, 9, 9, 9, 200, 200, 200, 255, 255, 255][..]);
            encoder.set_trns(&[255, 0][..]);
        } else if color == Rgb {
            encoder.set_animated(1, 0).unwrap();
        }
        let row = color.samples() * depth as usize;
        let pixels = [vec![255; 3 * row], vec![0; row]].concat();
        encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
        bytes
    };
    [(Grayscale, One), (Indexed, Two), (Rgb, Eight), (GrayscaleAlpha, Eight), (Rgba, Sixteen)]
        .map(image)
        .into()
}

fn bytes_of(snapshot: &Snapshot) -> Vec<u8> {
    let mut bytes = Vec::new();
    snapshot.write(&mut bytes).unwrap();
    bytes
}

pub fn snapshots() -> Vec<Vec<u8>> {
    let mut simulation = CpuSimulation::new(&scene(EVERYTHING)).unwrap();
    let after = |steps| {
        simulation.step(steps);
        bytes_of(&simulation.snapshot())
    };
    [20, 20].map(after).into()
}
