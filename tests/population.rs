//! Sources, sinks, arrivals and events.

use crate::support::*;
use throng::{Event, EventKind};

/// Ten agents a second cross from x = 1 to a sink at x = 5, at 2 a second.
const STREAM: &str = "dt = 0.05
[[group]]
name = 'resident'
agents = [{ position = [5.5, 0] }]
[[group]]
name = 'walkers'
[[source]]
group = 'walkers'
rate = 10
spawn = { type = 'box', min = [1.05, 0], max = [1.05, 9], speed = 2, heading = 0 }
[[sink]]
type = 'box'
min = [5, -1]
max = [6, 10]
groups = ['walkers']
";

fn of_kind(events: &[Event], kind: EventKind) -> Vec<(u64, u32)> {
    events.iter().filter(|event| event.kind == kind).map(|event| (event.step, event.id)).collect()
}

#[test]
fn sources_emit_on_time_sinks_remove_and_ids_are_never_reused() {
    assert_verified(&scene(STREAM), 100);
    for mut run in both(&format!("max_agents = 25\n{STREAM}")) {
        let events = run.events(400);
        let due =
            |last: u32, delay| Vec::from_iter((1..=last).map(|id| (2 * u64::from(id) + delay, id)));
        assert_eq!(of_kind(&events, EventKind::Spawn), due(200, 0));
        assert_eq!(of_kind(&events, EventKind::Arrive), due(180, 40));
        assert_eq!(of_kind(&events, EventKind::Remove), due(180, 40));
        let ids = Vec::from_iter(run.step(0).iter().map(|agent| agent.id));
        assert_eq!(ids, Vec::from_iter([0].into_iter().chain(181..=200)));
        assert_eq!((run.counters().arrived, run.counters().blocked_spawns), (180, 0));
    }
}

#[test]
fn a_full_scene_skips_and_counts_what_it_has_no_room_for() {
    for mut run in both(&format!("max_agents = 6\n{STREAM}")) {
        assert_eq!(run.step(40).len(), 6);
        assert_eq!(run.counters().blocked_spawns, 15);
    }
}

#[test]
fn several_sources_keep_their_delay_total_and_group() {
    let toml = "dt = 0.1\n[world]\nsize = [9, 9, 9]\n[[group]]\nname = 'a'\nsteer = [{ type = 'wander' }]
        [[group]]\nname = 'b'\nsteer = [{ type = 'seek', target = { group = 'a' } }, { type = 'separation', radius = 1 }]
        [[source]]\ngroup = 'a'\nrate = 255\ntotal = 300\nspawn = { type = 'ball', center = [4, 4, 4], radius = 3 }
        [[source]]\ngroup = 'b'\nrate = 3.3\ndelay = 0.5\nspawn = { type = 'disc', center = [0, 0], radius = 1 }";
    assert_verified(&scene(toml), 30);
    for mut run in both(toml) {
        let mut sizes = |steps| {
            let agents = run.step(steps);
            assert!(agents.iter().zip(0..).all(|(agent, id)| agent.id == id));
            [0, 1].map(|group| agents.iter().filter(|agent| agent.group == group).count())
        };
        assert_eq!([sizes(0), sizes(5), sizes(100)], [[0, 0], [127, 0], [300, 33]]);
    }
}

#[test]
fn an_agent_arrives_once_at_each_destination() {
    let toml = "[[group]]\nname = 'a'\nagents = [{ position = [0, 0] }]\nsteer = [{ type = 'states', of = [
        { name = 'out', steer = [{ type = 'arrive', target = [3, 0] }], transitions = [{ type = 'after', seconds = 4, to = 'back' }] },
        { name = 'back', steer = [{ type = 'arrive', target = [0, 0], target_radius = 1 }] }] }]
        [[group]]\nname = 'overshooter'\nagents = [{ position = [0, 5], goal = [4, 5] }]
        steer = [{ type = 'seek', target = 'goal', model = 'acceleration' }]\nmax_speed = 5";
    for mut run in both(toml) {
        let events = run.events(600);
        assert_eq!(Vec::from_iter(events.iter().map(|event| event.id)), [1, 0, 0]);
        assert_near(events[1].position.into(), [2.77, 0.0, 0.0], 0.021);
        assert_near(events[2].position.into(), [0.98, 0.0, 0.0], 0.021);
        assert_eq!(run.counters().arrived, 2);
    }
}

const GATHERING: &str = "[[group]]\nname = 'a'\ncount = 500\ngoal = [50, 50]\narrival_radius = 200
    remove_on_arrival = true\n";

#[test]
fn agents_can_leave_on_arrival_and_a_full_event_buffer_is_counted() {
    for mut run in both(&format!("max_events = 700\n{GATHERING}")) {
        assert_eq!(run.events(3).len(), 700);
        assert_eq!((run.counters().arrived, run.counters().dropped_events), (500, 300));
        assert!(run.step(1).is_empty());
    }
}

#[test]
fn run_writes_events_and_ends_with_a_summary() {
    let folder = Folder::new();
    folder.write("stream.toml", STREAM);
    folder.write("full.toml", format!("max_events = 700\n{GATHERING}"));
    for backend in ["gpu", "cpu"] {
        let ran = folder
            .throng(&format!("run stream.toml --steps 42 --events e.csv --backend {backend}"));
        ran.fails(
            0,
            &["agents: 21, arrived: 1, overlaps: ", "wall contacts: 0, capped searches: 0"],
        );
        let table = String::from_utf8(folder.read("e.csv")).unwrap();
        assert!(table.starts_with("step,kind,id,x,y,z\n2,spawn,1,1.05,"), "{table}");
        assert!(table.contains("\n42,arrive,1,5.04") && table.lines().count() == 24, "{table}");
    }
    folder.throng("run full.toml --steps 1 --events -").fails(0, &["300 events were dropped"]);
    folder
        .throng("run full.toml --steps 1 --events a.csv --out ./a.csv")
        .fails(2, &["different places"]);
}

#[test]
fn overlaps_are_counted_by_radius_and_across_seams() {
    let scene = scene(
        "[world]\nsize = [10, 10]\nedges = 'wrap'\n[[group]]\nname = 'small'\nagents = [{ position = [0.1, 5] },
        { position = [9.9, 5] }, { position = [3, 3] }, { position = [3.5, 3] }, { position = [6, 7] }]
        [[group]]\nname = 'big'\nradius = 1\nagents = [{ position = [7.2, 7] }]",
    );
    assert_eq!(throng::CpuSimulation::new(&scene).unwrap().count_overlapping(), 4);
}

#[test]
fn a_source_that_cannot_work_is_refused() {
    refused(
        &STREAM
            .replace("group = 'walkers'\n", "group = 'resdent'\n")
            .replace("name = 'walkers'", "name = 'walkers'\ncount = 0"),
        &["source.0.group", "`resident`"],
    );
    refused(&format!("max_agents = 0\n{STREAM}"), &["max_agents", "from 1"]);
    refused(
        &format!("{STREAM}[[obstacle]]\ntype = 'box'\nmin = [0, -1]\nmax = [2, 10]"),
        &["source.0.spawn", "obstacle"],
    );
}
