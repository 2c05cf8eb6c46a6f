//! The limits of docs/limits.md: input at a limit is accepted, and input past it is refused with
//! its place and cause.

use crate::support::*;
use throng::{Scene, Simulation};

const GROUP: &str = "[[group]]\nname = 'a'\ncount = 1\n";
const STEER: &str = "fn steer(me: Agent, p: Parameters) -> vec3f { return me.left; }";

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[track_caller]
fn assert_limit(most: usize, phrase: &str, toml: impl Fn(usize) -> String) {
    scene(&toml(most)).check().unwrap_or_else(|error| panic!("{error}"));
    refused(&toml(most + 1), &[phrase, "scene:"]);
}

fn steering(list: String) -> String {
    format!("{GROUP}steer = [{list}]\n")
}

fn custom(code: String) -> String {
    format!("{GROUP}steer = [{{ type = 'custom', name = 'b' }}]\n[behaviour.b]\nwgsl = '{code}'")
}

/// The program limited to 400 MB of memory, so that a large allocation fails.
#[cfg(target_os = "linux")]
fn confined(folder: &Folder, arguments: &str) -> Ran {
    Ran::from(folder.after("ulimit -d 400000", arguments).env("RAYON_NUM_THREADS", "2"))
}

#[test]
fn counts_are_accepted_up_to_their_limits() {
    let seek = "{ type = 'seek', target = [1, 1] },";
    let region = "type = 'disc', center = [5, 5], radius = 1";
    let source =
        |rate| format!("{{ group = 'a', rate = {rate}, total = 1, spawn = {{ {region} }} }},");
    assert_limit(100_000_000, "too many agents", |n| GROUP.replace('1', &n.to_string()));
    assert_limit(100_000_000, "to 100000000", |n| format!("max_agents = {n}\n{GROUP}"));
    assert_limit(64, "64 groups", |n| each(n, |at| GROUP.replace("'a'", &format!("'{at}'"))));
    assert_limit(256, "256 characters", |n| GROUP.replace("'a'", &format!("'{}'", "é".repeat(n))));
    assert_limit(1024, "1024 behaviours", |n| steering(seek.repeat(n)));
    assert_limit(1023, "1024 behaviours", |n| {
        steering(format!(
            "{{ type = 'states', of = [{}] }}",
            each(n, |at| format!("{{ name = '{at}' }},"))
        ))
    });
    assert_limit(64, "keep a memory", |n| steering("{ type = 'wander' },".repeat(n)));
    assert_limit(20, "20 deep", |n| {
        steering("{ type = 'blend', of = [".repeat(n) + seek + &"] }".repeat(n))
    });
    assert_limit(256, "256 markers", |n| {
        steering(each(n, |at| format!("{{ type = 'seek', target = {{ marker = '{at}' }} }},")))
    });
    assert_limit(256, "256 single agents", |n| {
        let list = each(n, |at| format!("{{ type = 'seek', target = {{ agent = {at} }} }},"));
        steering(list).replace("count = 1", "count = 300")
    });
    assert_limit(256, "256 sources", |n| format!("source = [{}]\n{GROUP}", source(1).repeat(n)));
    assert_limit(250_000, "250000 agents a step", |n| {
        format!("dt = 1\nsource = [{}{}]\n{GROUP}", source(200_000), source(n - 200_000))
    });
    assert_limit(256, "256 sinks", |n| {
        format!("sink = [{}]\n{GROUP}", format!("{{ {region} }},").repeat(n))
    });
    assert_limit(1024, "1024 platforms", |n| {
        format!("platform = [{}]\n{GROUP}", "{ min = [0, 0], max = [1, 1], height = 1 },".repeat(n))
    });
    assert_limit(4096, "4096 different points", |n| {
        let corners = each(n, |at| format!("[{at}, {}],", at * at));
        format!("{GROUP}[[obstacle]]\ntype = 'polygon'\npoints = [{corners}]")
    });
    assert_limit(4096, "4096 slots", |n| {
        GROUP.replace('1', &n.to_string())
            + "[[formation]]\nname = 'f'\nmembers = 'a'\npattern = { type = 'line', spacing = 1 }"
    });
    assert_limit(4096, "at most 4096", |n| {
        format!("world.map = {{ type = 'city', size = [{n}, 9] }}\n{GROUP}")
    });
    // In a wrapping world, each lap counts as two points.
    let laps = |paths, laps| {
        let paths = each(paths, |at| format!("path.p{at}.points = [[0, 0], [{laps}, 0]]\n"));
        format!("world = {{ size = [1, 1], edges = 'wrap' }}\n{paths}{GROUP}")
    };
    assert_limit(99_999, "the most is 200000", |n| laps(1, n));
    assert_limit(10, "2000000 points in all", |n| laps(n, 99_999));
    refused(&format!("world.origin = [0, -1.1e9]\n{GROUP}"), &["scene:1:", "at least -1000000000"]);
}

#[test]
fn weapons_and_formations_are_accepted_up_to_their_limits() {
    let armed = |count: usize, each: usize| {
        GROUP.replace('1', &count.to_string())
            + &format!("weapon = {{ target = [1, 1], muzzle_speed = 9, max_projectiles = {each} }}")
    };
    assert_limit(1024, "1024", |n| armed(1, n));
    assert_limit(4096, "a scene holds 4194304", |n| armed(n, 1024));

    let formation = |name: &str, keys: String| {
        GROUP.replace("'a'", &format!("'{name}'"))
            + &format!("[[formation]]\nname = 'of {name}'\nmembers = '{name}'\n{keys}\n")
    };
    let wedge = "pattern = { type = 'wedge' }";
    assert_limit(1024, "at most 1024 slots", |n| {
        formation("a", format!("{wedge}\nkind = 'emergent'\nsquad_size = {n}"))
    });
    assert_limit(1024, "1,024 patterns", |n| {
        formation("a", format!("play = [{}]", "{ type = 'line', seconds = 1 },".repeat(n)))
    });
    let squads = |name, n| formation(name, format!("{wedge}\nsquad_size = 4096\nsquads = {n}"));
    assert_limit(4096, "a formation has at most 16,777,216", |n| squads("a", n));
    assert_limit(96, "formations have at most 16,777,216", |n| squads("a", 4000) + &squads("b", n));
}

#[test]
fn routes_are_accepted_up_to_their_limits() {
    let wall = "[[obstacle]]\ntype = 'circle'\ncenter = [3, 3]\nradius = 1\n";
    let to_exits =
        |n| steering(format!("{{ type = 'navigate', exits = [{}] }}", "[1, 1],".repeat(n)));
    assert_limit(1024, "1024 exits", |n| to_exits(n) + wall);
    assert_limit(32, "32 moving goals", |n| {
        let to_marker = |at| {
            steering(format!("{{ type = 'navigate', target = {{ marker = '{at}' }} }}"))
                .replace("'a'", &format!("'{at}'"))
        };
        each(n, to_marker) + wall
    });
    let lattice = |columns: usize, rows: usize| {
        let size = [columns - 1, rows - 1];
        format!("world = {{ size = {size:?}, edges = 'bounce' }}\nroutes.cell_size = 1\n")
            + &to_exits(1)
            + wall
    };
    assert_limit(60_000, "60000 in a row", |n| lattice(n, 8));
    assert_limit(4000, "at most 20000000", |n| lattice(5000, n));
}

#[test]
fn deep_toml_is_refused_however_it_is_spelt() {
    let dotted = format!("{{ {}a = ", "a.".repeat(50));
    for deep in
        ["[".repeat(100_000), "{ a = ".repeat(81), dotted.repeat(70) + "1" + &"}".repeat(70)]
    {
        refused(&format!("\na = {deep}"), &["scene:2:", "nested more than 80 deep"]);
        assert_refused(Scene::open("flock", &[&format!("a={deep}")]), "nested more than 80 deep");
    }
    refused(&format!("{}a = 1", "a.".repeat(100_000)), &["scene:1:", "depth"]);
    refused(&format!("[{}a]", "a.".repeat(100_000)), &["scene:1:", "depth"]);
    scene(&format!("description = '{0}' # {0}\n{GROUP}", "[".repeat(100)));
}

#[test]
fn custom_code_is_accepted_up_to_its_limits() {
    let body = |body: String| custom(format!("fn f(a: f32) {{ {body} }} {STEER}"));
    let chain =
        |n| each(n, |at| format!("const c{at} = c{} + 1;", at + 1)) + &format!("const c{n} = 1;");
    assert_limit(254, "256 top-level", |n| custom(chain(n) + STEER));
    assert_limit(63, "64 deep", |n| body("{".repeat(n) + &"}".repeat(n)));
    assert_limit(62, "64 deep", |n| {
        body("if a > 0.0 {}".to_owned() + &" else if a > 1.0 {}".repeat(n))
    });
    assert_limit(32, "32 deep", |n| {
        body(format!("let b = {}a{};", "sin(".repeat(n), ")".repeat(n)))
    });
    assert_limit(200, "200 operators", |n| body(format!("let b = a{};", " + min(a, a)".repeat(n))));
    assert_limit(100, "200 operators", |n| {
        body(format!("let b = (a{}){};", " + a".repeat(100), " * a".repeat(n)))
    });
    assert_limit(4096, "16 KiB", |n| body(format!("var b: array<f32, {n}>;")));
    assert_limit(14, "100000 operations", |n| {
        let doubling =
            each(n, |at| format!("fn g{}(a: f32) -> f32 {{ return g{at}(g{at}(a)); }}", at + 1));
        custom(format!("fn g0(a: f32) -> f32 {{ return a; }} {doubling} {STEER}"))
    });
    assert_limit(1 << 20, "1 MiB", |n| custom(" ".repeat(n - STEER.len()) + STEER));
    assert_limit(64, "64 parameters", |n| {
        custom(STEER.into()) + &each(n, |at| format!("\nparameters.p{at} = 1"))
    });
    assert_limit(64, "64 custom", |n| {
        each(n, |at| format!("behaviour.b{at}.wgsl = '{STEER}'\n")) + GROUP
    });
    // Neither a long list nor one `if` after another is deep.
    scene(&body(format!("let b = array({});", "-1.0, ".repeat(1000))));
    scene(&body("if a > 0.0 {} else {}".repeat(1000)));
}

#[test]
fn code_at_every_limit_on_nesting_runs() {
    let sum = format!("{}a{}{}", "abs(".repeat(32), " + a".repeat(200), ")".repeat(32));
    let elses = each(62, |at| {
        format!(" else if a == {at}.0 {{ b = {}; }}", if at == 61 { &sum } else { "0.0" })
    });
    let code = format!(
        "fn steer(me: Agent, p: Parameters) -> vec3f {{ let a = f32(me.id + 61u); var b = 0.0; \
         if a < 0.0 {{}}{elses} return vec3f(b / 61.0 / 201.0, 0.0, 0.0); }}"
    );
    let toml = format!("dt = 1\n{}", custom(code));
    assert_near(velocity(&Run::gpu(&scene(&toml)).step(1)[0]), [1.0, 0.0, 0.0], 1e-4);
}

#[test]
#[cfg(target_os = "linux")]
fn what_is_far_too_large_is_refused_in_little_memory() {
    let folder = Folder::new();
    let grid = "[[group]]\nname = 'a'\ncount = 100000000\nspawn = { type = 'grid', min = [0, 0], max = [99, 99] }\n";
    let scatter =
        |count: u32| format!("[[obstacle]]\ntype = 'scatter'\ncount = {count}\nradius = 30\n");
    let flows = each(100, |at| format!("flow.f{at} = {{ type = 'noise', resolution = 2000 }}\n"));
    let flow = "world.size = [9, 9, 9]\nflow.f = { type = 'noise', resolution = 2000 }\n";
    for (toml, phrase) in [
        (GROUP.replace('1', "4000000000"), "too many agents"),
        (GROUP.to_owned() + &scatter(4_000_000_000), "4000000 pieces"),
        (GROUP.to_owned() + &scatter(4_000_000).repeat(2), "4000000 pieces"),
        (GROUP.to_owned() + &scatter(20_000), "no room to spawn"),
        (grid.to_owned() + &scatter(200), "no room to spawn"),
        (flows + GROUP, "16777216 nodes in all"),
        (flow.to_owned() + GROUP, "the most is 4194304"),
        ("a = ".to_owned() + &"[".repeat(15 << 20), "80 deep"),
    ] {
        folder.write("big.toml", toml);
        confined(&folder, "check big.toml").fails(2, &["big.toml:", phrase]);
    }
    folder.write("big.toml", grid);
    assert_eq!(confined(&folder, "check big.toml").succeeds(), "big.toml: ok, 100000000 agents\n");
    confined(&folder, "run big.toml --steps 1 --backend cpu --out t.csv")
        .fails(1, &["out of memory", "100000000 agents need", "big.toml:3:"]);
    confined(&folder, "bench flock --agents 4000000000 --backend cpu")
        .fails(2, &["too many agents"]);
    confined(&folder, "render flock --steps 1 --out t.png --size 8193x1")
        .fails(2, &["--size", "8192"]);
    confined(&folder, "run flock --steps 18446744073709551616").fails(2, &["--steps", "too large"]);
    assert_eq!(folder.names(), ["big.toml"]);
}

#[test]
fn more_agents_than_the_adapter_holds_are_refused_before_any_is_spawned() {
    // Routes to their goals need the agents, and spawning them here would fail for want of room.
    let toml = "[[obstacle]]\ntype = 'circle'\ncenter = [5, 5]\nradius = 3\n[[group]]\nname = 'a'\ncount = 90000000
        spawn = { type = 'disc', center = [5, 5], radius = 1 }\ngoal = 'opposite'\nsteer = [{ type = 'navigate', target = 'goal' }]";
    let error = Simulation::new(&crate::scale::plain_gpu(), &scene(toml)).unwrap_err().to_string();
    assert!(
        error.contains("more than this adapter holds") && error.contains("scene:7:"),
        "{error}"
    );
}

/// Each kind of file that is read: its name, its limit in MiB, and the command that reads it.
fn readers(folder: &Folder) -> [(&'static str, u64, &'static str); 7] {
    let spawn =
        |file| format!("[[group]]\nname = 'a'\nspawn = {{ type = 'file', path = '{file}' }}");
    folder.write("csv.toml", spawn("f.csv"));
    folder.write("scen.toml", spawn("f.scen"));
    folder.write("flow.toml", format!("flow.f = {{ type = 'file', path = 'flow.csv' }}\n{GROUP}"));
    folder.write("png.toml", format!("world.map = 'f.png'\n{GROUP}"));
    folder.write("wgsl.toml", format!("behaviour.b.file = 'f.wgsl'\n{GROUP}"));
    [
        ("f.toml", 16, "check f.toml"),
        ("f.csv", 256, "check csv.toml"),
        ("flow.csv", 256, "check flow.toml"),
        ("f.scen", 256, "check scen.toml"),
        ("f.map", 160, "route f.map --scen f.scen"),
        ("f.png", 160, "check png.toml"),
        ("f.wgsl", 1, "check wgsl.toml"),
    ]
}

const RESUME: &str = "run flock --steps 1 --backend cpu --resume f.snap";

#[test]
fn a_file_past_its_limit_and_a_directory_are_refused_by_every_reader() {
    let folder = Folder::new();
    for (file, mib, command) in readers(&folder) {
        std::fs::File::create(folder.path(file)).unwrap().set_len((mib << 20) + 1).unwrap();
        folder.throng(command).fails(2, &[file, &format!("limit of {mib} MiB")]);
        std::fs::remove_file(folder.path(file)).unwrap();
        std::fs::create_dir(folder.path(file)).unwrap();
        folder.throng(command).fails(2, &[file, "it is a directory"]);
    }
    std::fs::create_dir(folder.path("f.snap")).unwrap();
    folder.throng(RESUME).fails(2, &["f.snap", "it is a directory"]);
    folder.throng("check .").fails(2, &["it is a directory"]);
    refused(&" ".repeat((16 << 20) + 1), &["limit of 16 MiB"]);
}

#[test]
#[cfg(unix)]
fn a_pipe_is_read_unless_it_has_no_writer_or_no_end() {
    let folder = Folder::new();
    let commands = readers(&folder).map(|(file, _, command)| (file, command));
    std::thread::scope(|scope| {
        for (file, command) in commands.into_iter().chain([("f.snap", RESUME)]) {
            let mut command = folder.after(&format!("mkfifo {file}"), command);
            scope.spawn(move || Ran::from(&mut command).fails(2, &[file, "nothing writes to"]));
        }
    });
    let fed =
        |writer| Ran::from(&mut folder.after(&format!("({writer} >f.toml &)"), "check f.toml"));
    assert_eq!(fed("cat png.toml | tail -n 3").succeeds(), "f.toml: ok, 1 agent\n");
    fed("yes").fails(2, &["f.toml", "limit of 16 MiB"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_header_that_claims_too_much_is_refused_in_little_memory() {
    let folder = Folder::new();
    readers(&folder);
    let mut png = Vec::new();
    drop(png::Encoder::new(&mut png, 2_000_000_000, 2_000_000_000).write_header().unwrap());
    let snapshot =
        |length: u64| [b"THRONGSN\x01\0\0\0", &length.to_le_bytes()[..], &[0; 9]].concat();
    let route = "route f.map --scen f.scen";
    for (file, bytes, command, phrase) in [
        ("f.png", png, "check png.toml", "at most 4096×4096"),
        ("f.map", "height 4097\nwidth 1\nmap\n".into(), route, ":1: the height must be"),
        ("f.map", "height 4096\nwidth 4096\nmap\n".into(), route, "ends after 0 rows"),
        ("f.snap", snapshot((16 << 30) + 1), RESUME, "limit of 16 GiB"),
        ("f.snap", snapshot(16 << 30), RESUME, "cut off after 29"),
        (
            "f.csv",
            [b"x,y\n".into(), vec![b','; 65_537]].concat(),
            "check csv.toml",
            ":2: the line is longer",
        ),
        ("f.scen", vec![b'\n'; 10_000_001], "check scen.toml", "at most 10000000 lines"),
    ] {
        folder.write(file, bytes);
        confined(&folder, command).fails(2, &[file, phrase]);
    }
}

#[test]
fn far_from_zero_a_walker_loses_precision_as_the_docs_say() {
    let walkers = [100, 1000, 10_000, 100_000, 530_000]
        .map(|x| format!("{{ position = [{x}, 0], velocity = [1.4, 0] }},"));
    for mut run in both(&format!("[[group]]\nname = 'a'\nagents = [{}]", walkers.concat())) {
        let (before, after) = (run.step(0), run.step(600));
        let error =
            |id: usize| ((after[id].position[0] - before[id].position[0]) / 14.0 - 1.0).abs();
        for (id, most) in [0.0002, 0.0014, 0.021, 0.17].into_iter().enumerate() {
            assert!(error(id) <= most, "{id}: {}", error(id));
        }
        assert_eq!(error(4), 1.0);
    }
}

#[test]
fn a_key_of_too_many_parts_is_refused_with_the_limit() {
    let command = format!("check seek --set {}=1", ["a"; 65].join("."));
    Folder::new().throng(&command).fails(2, &["at most 64 parts"]);
}
