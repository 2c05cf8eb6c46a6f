//! What each version promised, checked against the frozen files of `fixtures`.

use crate::support::*;
use serde_json::Value;
use std::f32::consts::TAU;
use std::path::{Path, PathBuf};
use throng::scene::custom::{Steering, unit};
use throng::{Agent, Scene, Snapshot};

/// The steps after a snapshot for which agents and events are stored.
const STEPS: u64 = 5;
/// As for `verify`: in one step, times the top speed or rotation.
const TOLERANCE: f32 = 1e-4;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1").join(name)
}

/// The rows of a stored table, without its header.
fn rows(name: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(fixture(name)).unwrap();
    text.lines().skip(1).map(|row| row.split(',').map(str::to_owned).collect()).collect()
}

fn numbers(fields: &[String]) -> Vec<f32> {
    fields.iter().map(|field| field.parse().unwrap()).collect()
}

/// Compares agents with the stored rows of one step. With `steps` at 0 they must be equal.
fn assert_agents(scene: &Scene, agents: &[Agent], rows: &[Vec<String>], steps: u64) {
    assert_eq!(agents.len(), rows.len());
    for (agent, row) in agents.iter().zip(rows) {
        let group = &scene.group[agent.group as usize];
        assert_eq!([&agent.id.to_string(), &group.name], [&row[1], &row[2]]);
        let [linear, angular] = [group.max_speed, group.max_rotation]
            .map(|top| steps as f32 * TOLERANCE * top.max.max(1.0));
        let stored = numbers(&row[3..]);
        // −π and π are the same orientation.
        let laps = ((agent.orientation - stored[6]) / TAU).round();
        let angles = [agent.orientation - laps * TAU, agent.rotation];
        let found = [&agent.position[..], &agent.velocity, &angles].concat();
        let allowed = [linear; 6].into_iter().chain([angular; 2]);
        for ((found, stored), allowed) in found.iter().zip(stored).zip(allowed) {
            assert!((found - stored).abs() <= allowed, "{agent:?} is not {row:?}");
        }
    }
}

fn sections(file: &[u8]) -> Vec<&[u8]> {
    let (mut body, mut sections) = (&file[20..file.len() - 4], Vec::new());
    while let Some((length, rest)) = body.split_first_chunk() {
        let section;
        (section, body) = rest.split_at(u64::from_le_bytes(*length) as usize);
        sections.push(section);
    }
    sections
}

/// Some of what agents remember shows in their motion only much later. So a build must also have
/// put the same things in the memory fields that are stored by position.
fn assert_saves_alike(run: &Run, stored: &[u8]) {
    const MEMORY: usize = 5;
    let file = run.saved();
    let (found, stored) = (sections(&file), sections(stored));
    let [memory, stored_memory] = [&found, &stored]
        .map(|it| Vec::from_iter(it[MEMORY].as_chunks().0.iter().copied().map(f32::from_le_bytes)));
    assert_eq!(memory.len(), stored_memory.len());
    for (at, (found, stored)) in memory.into_iter().zip(stored_memory).enumerate() {
        let allowed = STEPS as f32 * TOLERANCE * stored.abs().max(1.0);
        assert!((found - stored).abs() <= allowed, "word {at} of memory is {found}, not {stored}");
    }
    for buffer in stored[MEMORY + 1..].chunks(2).filter(|buffer| buffer[0].starts_with(b"host_")) {
        assert!(
            found[MEMORY + 1..].chunks(2).any(|it| it == buffer),
            "{:?}",
            str::from_utf8(buffer[0])
        );
    }
}

fn open(name: &str) -> Scene {
    Scene::load(fixture(&format!("{name}.toml"))).unwrap_or_else(|error| panic!("{error}"))
}

/// Resumes each snapshot on both back ends.
fn assert_resumes(scene: Scene, snapshots: &[&str]) {
    for mut run in on_both(scene.clone()) {
        for name in snapshots {
            println!("from {name}.snap");
            let file = std::fs::File::open(fixture(&format!("{name}.snap"))).unwrap();
            let snapshot = Snapshot::read(file).unwrap();
            run.resume(&snapshot);
            let table = rows(&format!("{name}.csv"));
            let (saved, later) = table.split_at(table.partition_point(|row| row[0] == table[0][0]));
            assert_agents(&scene, &run.step(0), saved, 0);
            let counters = run.counters();
            let totals = [counters.arrived, counters.wall_contacts].map(|total| total.to_string());
            assert!(rows("counters.csv").iter().any(|row| row[0] == *name && row[1..] == totals));

            let (events, stored) = (run.events(STEPS), rows(&format!("{name}-events.csv")));
            assert_agents(&scene, &run.step(0), later, STEPS);
            assert_eq!(events.len(), stored.len(), "{events:?}");
            for (event, row) in events.iter().zip(stored) {
                assert_eq!(
                    format!("{},{},{}", event.step, event.kind.name(), event.id),
                    row[..3].join(",")
                );
                let place = Vec3::from_slice(&numbers(&row[3..]));
                assert_near(event.position.into(), place.into(), 1e-3);
            }
            assert_saves_alike(
                &run,
                &std::fs::read(fixture(&format!("{name}-later.snap"))).unwrap(),
            );
        }
    }
}

macro_rules! saved_on_both {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let name = stringify!($name);
            super::assert_resumes(super::open(name), &[&format!("{name}-gpu"), &format!("{name}-cpu")]);
        }
    )*};
}

mod snapshots_resume {
    saved_on_both!(behaviours, defaults, formations, routes, terrain, volume);
}

#[test]
fn a_snapshot_of_what_a_host_had_changed_resumes() {
    assert_resumes(open("host"), &["host-gpu"]);
}

#[test]
fn a_snapshot_of_a_half_solved_route_resumes_and_leads_to_the_goal() {
    let file = std::fs::read(fixture("solving-gpu.snap")).unwrap();
    let snapshot = Snapshot::read(&file[..]).unwrap();
    for mut run in on_both(open("solving")) {
        run.resume(&snapshot);
        for agent in run.step(300) {
            assert_near(position(&agent), [396.0, 2.0, 0.0], 0.1);
        }
        assert_eq!((run.counters().arrived, run.counters().unreachable), (3, 0));
    }
}

/// The sections of the fields that are stored by name, each with its name.
fn named_fields(file: &[u8]) -> Vec<[&[u8]; 2]> {
    let buffers = sections(file).split_off(6);
    buffers.as_chunks().0.iter().filter(|[name, _]| name.starts_with(b"field_")).copied().collect()
}

#[test]
fn a_snapshot_of_version_1_is_saved_as_version_2_with_its_new_fields_empty() {
    let old = std::fs::read(fixture("defaults-gpu.snap")).unwrap();
    for mut run in on_both(open("defaults")) {
        run.resume(&Snapshot::read(&old[..]).unwrap());
        let new = run.saved();
        assert_eq!([old[8], new[8]], [1, 2]);
        // The outline, and then the markers, the agents and their memory.
        assert!([0, 3, 4, 5].into_iter().all(|at| sections(&old)[at] == sections(&new)[at]));
        let fields = named_fields(&new);
        assert!(
            fields.len() == 5 && fields.iter().all(|[_, words]| words.iter().all(|&it| it == 0))
        );

        let later = run.step(20);
        run.resume(&Snapshot::read(&new[..]).unwrap());
        assert_eq!(run.step(20), later);
    }
}

#[test]
fn a_snapshot_of_version_2_opens_whole_and_its_crowd_finishes() {
    let scene = open("../v2/crowd");
    for mut run in on_both(scene.clone()) {
        for name in ["../v2/crowd-gpu", "../v2/crowd-cpu"] {
            let file = std::fs::read(fixture(&format!("{name}.snap"))).unwrap();
            run.resume(&Snapshot::read(&file[..]).unwrap());
            assert_agents(&scene, &run.step(0), &rows(&format!("{name}.csv")), 0);
            assert_eq!((named_fields(&file).len(), run.counters().stuck), (5, 1));
            assert_eq!(named_fields(&run.saved()), named_fields(&file));
            let at_rest =
                |agent: &Agent| agent.position[0] > 12.0 && velocity(agent).length() < 0.02;
            assert!(run.step(400)[..30].iter().all(at_rest));
        }
    }
}

#[test]
fn custom_behaviours_and_their_twins_mean_the_same() {
    let mut scene = open("custom");
    scene.behaviour.get_mut("huddle").unwrap().set_twin(|me, p, neighbours| {
        let offsets = neighbours.iter().map(|other| {
            let size = (other.id % 3 + other.group) as f32 + other.radius + other.distance;
            (other.offset * size + other.velocity) * other.weight
        });
        let mean = offsets.sum::<Vec3>() / neighbours.len().max(1) as f32;
        let (home, post) = (p.target("home"), p.target("post"));
        let way = unit(home.offset) + home.velocity * f32::from(home.exists);
        let turn = 4.0 * me.angle_to(post.offset) - me.rotation + home.orientation;
        Steering::new(me.reach_velocity(0.1 * mean + way, 1.0), turn)
    });
    scene.behaviour.get_mut("fidget").unwrap().set_twin(|me, p, _| {
        let limits =
            me.max_speed + me.max_acceleration + me.max_rotation + me.max_angular_acceleration;
        let who = (me.id + me.group) as f32 + f32::from(me.kinematic);
        let own = who + me.radius + me.orientation + me.time + me.dt;
        let body = me.forward * limits + me.up.cross(me.left) * own + me.position;
        p.vector("push") + me.random + 0.01 * body - me.velocity
    });
    assert_resumes(scene, &["custom-gpu"]);
}

#[test]
fn every_command_and_flag_is_still_there() {
    let folder = Folder::new();
    for row in rows("flags.csv") {
        let help = folder.throng(&format!("help {}", row[0])).succeeds();
        for flag in row[1].split_whitespace() {
            let names_it = |line: &str| line.split_whitespace().take(2).any(|word| word == flag);
            assert!(help.lines().any(names_it), "`{}` has lost {flag}", row[0]);
        }
    }
}

/// The path to where the `new` schema refuses what the `old` allowed, or gives it another default.
fn narrowing(old: &Value, new: &Value) -> Option<String> {
    let Some(parts) = old.as_object() else {
        return (old != new).then(|| format!("{old} is {new}"));
    };
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    // A key may gain other forms. Its default then stands beside them.
    if new["anyOf"].is_array() && old.get("anyOf").is_none() {
        let keeps = |mut form: Value| {
            form["default"] = new["default"].clone();
            narrowing(old, &form).is_none()
        };
        return (!list(&new["anyOf"]).into_iter().any(keeps))
            .then(|| format!("nothing allows all of {old}"));
    }
    let newly_required = |key: &Value| !list(&old["required"]).contains(key);
    if let Some(key) = list(&new["required"]).into_iter().find(newly_required) {
        return Some(format!("{key} is required"));
    }
    for (bound, sign) in
        [("minimum", -1.0), ("minItems", -1.0), ("maximum", 1.0), ("maxItems", 1.0)]
    {
        let reach = |schema: &Value| schema[bound].as_f64().map_or(f64::INFINITY, |at| at * sign);
        if reach(new) < reach(old) {
            return Some(format!("{bound} is {}", new[bound]));
        }
    }
    parts.iter().find_map(|(key, old)| {
        let found = match key.as_str() {
            "required" | "minimum" | "minItems" | "maximum" | "maxItems" => None,
            "properties" | "definitions" => (old.as_object()?.iter()).find_map(|(name, old)| {
                Some(format!("{name}: {}", narrowing(old, &new[key][name])?))
            }),
            "oneOf" | "anyOf" | "allOf" => list(old).iter().find_map(|old| {
                let is_kept = list(&new[key]).iter().any(|new| narrowing(old, new).is_none());
                (!is_kept).then(|| format!("nothing allows all of {old}"))
            }),
            _ => narrowing(old, &new[key]),
        };
        Some(format!("{key}: {}", found?))
    })
}

#[test]
fn every_key_keeps_its_default_and_allows_what_it_did() {
    let old: Value =
        serde_json::from_slice(&std::fs::read(fixture("schema.json")).unwrap()).unwrap();
    let new: Value = serde_json::from_str(&Scene::json_schema()).unwrap();
    assert_eq!(narrowing(&old, &new), None);

    for changed in [
        "/properties/gravity/default",
        "/properties/max_candidates/maximum",
        "/definitions/Behaviour/oneOf/0/properties/time_to_target/default",
        "/definitions/Group/properties/steer",
    ] {
        let mut new = new.clone();
        *new.pointer_mut(changed).unwrap() = 7.into();
        assert!(narrowing(&old, &new).is_some(), "{changed}");
    }
}
