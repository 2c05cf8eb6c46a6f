//! Mistakes in scenes, and files as people really save them.

use crate::support::*;

const GOOD: &str = "dt = 0.1
[world]
size = [20, 20]
[[group]]
name = 'birds'
count = 10
max_speed = 2
steer = [
  { type = 'separation', radius = 1, groups = ['birds'] },
]
";

#[test]
fn each_mistake_gets_status_2_its_line_its_cause_and_leaves_the_output_whole() {
    let folder = Folder::new();
    folder.write("out.csv", "earlier");
    for (right, wrong, line, phrases) in [
        ("max_speed", "max_sped", 7, &["unknown key `max_sped`", "`max_speed`"][..]),
        ("'separation'", "'seperation'", 9, &["unknown behaviour", "`separation`"]),
        ("radius = 1", "raduis = 1", 9, &["unknown key", "`radius`"]),
        ("radius = 1, ", "", 9, &["missing key `radius`"]),
        ("count = 10", "count = 'ten'", 6, &["expected a whole number"]),
        ("count = 10", "count = -1", 6, &["not negative"]),
        ("max_speed = 2", "max_speed = -2", 7, &["not negative"]),
        ("radius = 1", "radius = nan", 9, &["finite"]),
        ("dt = 0.1", "dt = 0", 1, &["positive"]),
        ("dt = 0.1", "dt = 1e99", 1, &["finite"]),
        ("dt = 0.1", "version = 2", 1, &["version 2"]),
        ("['birds']", "['bird']", 9, &["unknown group `bird`", "`birds`"]),
        ("[20, 20]", "[20]", 3, &["two or three numbers"]),
        ("[20, 20]", "[20, 20]\nedges = 'warp'", 4, &["`wrap`"]),
        ("name = 'birds'", "name = 'birds", 5, &[]),
        ("count = 10", "count = 4000000000", 6, &["too many agents"]),
    ] {
        folder.write("bad.toml", GOOD.replace(right, wrong));
        let place = format!("bad.toml:{line}:");
        for command in ["check bad.toml", "run bad.toml --steps 1 --out out.csv"] {
            folder.throng(command).fails(2, &[phrases, &[&place]].concat());
        }
    }
    assert_eq!(folder.read("out.csv"), b"earlier");
    assert_eq!(folder.names(), ["bad.toml", "out.csv"]);
}

#[test]
fn more_agents_than_the_device_holds_is_refused_with_the_line_and_the_limit() {
    let scene = scene(&GOOD.replace("count = 10", "count = 9000000"));
    let error = throng::Simulation::new(&crate::scale::plain_gpu(), &scene).unwrap_err();
    let throng::Error::Scene(error) = error else { panic!("{error}") };
    assert_eq!(error.line(), Some(6));
    assert!(error.to_string().contains("at most 8388608 agents"), "{error}");
}

#[test]
fn contradictions_are_refused() {
    let group = |keys| format!("[world]\nedges = 'bounce'\n[[group]]\nname = 'a'\n{keys}");
    refused("", &["no group"]);
    refused(&group(""), &["`count` or `agents`"]);
    refused(&group("count = 2\nagents = [{ position = [1, 1] }]"), &["lists 1"]);
    refused(&group("agents = [{ position = [1, 1, 1] }]"), &["the world is a plane"]);
    refused(&group("agents = [{ position = [-1, 1] }]"), &["outside the world"]);
    refused(&group("count = 1\nmax_force = 1\nmax_acceleration = 1"), &["not both"]);
    refused(&group("count = 1\n[[group]]\nname = 'a'\ncount = 1"), &["already a group"]);
    let deep = "{ type = 'blend', of = [".repeat(30) + &"] }".repeat(30);
    refused(&group(&format!("count = 1\nsteer = [{deep}]")), &["nested"]);
}

#[test]
fn a_missing_scene_and_a_bad_override_are_named() {
    let folder = Folder::new();
    folder.throng("check flok").fails(2, &["`flock`"]);
    folder.throng("check nowhere.toml").fails(2, &["nowhere.toml"]);
    folder
        .throng("check flock --set group.bird.count=1")
        .fails(2, &["group.bird.count=1", "`birds`"]);
    folder.throng("check flock --set dt=-1").fails(2, &["dt=-1", "positive"]);
    folder.write("binary.toml", b"dt = 1\n\xff\xfe\x80");
    folder.throng("check binary.toml").fails(2, &["binary.toml:2"]);
}

#[test]
fn byte_order_marks_crlf_and_utf16_read_the_same() {
    let folder = Folder::new();
    let run = |bytes: Vec<u8>| {
        folder.write("scene.toml", bytes);
        folder.throng("run scene.toml --steps 2 --backend cpu --out -").succeeds()
    };
    let text = GOOD.replace("birds", "vögel");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let clean = run(text.clone().into());
    assert_eq!(run(marked.clone().into()), clean);
    assert_eq!(run(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()), clean);
    assert_eq!(run(marked.encode_utf16().flat_map(u16::to_be_bytes).collect()), clean);
    assert_eq!(run(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), clean);
}
