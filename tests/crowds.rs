//! Settling, contact and getting stuck, one rule at a time.

use crate::support::*;
use throng::{Agent, Event, EventKind, Simulation, Snapshot};

fn walkers(name: &str, agents: &str, keys: &str) -> String {
    format!(
        "[[group]]\nname = '{name}'\nagents = [{agents}]\navoidance = {{ type = 'orca' }}\n{keys}\n"
    )
}

fn ids_of(kind: EventKind, events: &[Event]) -> Vec<u32> {
    events.iter().filter(|event| event.kind == kind).map(|event| event.id).collect()
}

const TO_THE_FLAG: &str = "steer = [{ type = 'arrive', target = { marker = 'flag' } }]";

fn two_for_a_flag() -> String {
    "max_agents = 3\nmarker = { flag = [5, 0] }\n".to_owned()
        + &walkers("a", "{ position = [4, 0] }, { position = [0, 0] }", TO_THE_FLAG)
}

#[test]
fn the_second_at_a_goal_settles_against_the_first() {
    for mut run in both(&two_for_a_flag()) {
        let events = run.events(600);
        assert_eq!(ids_of(EventKind::Arrive, &events), [0]);
        assert_eq!(ids_of(EventKind::Settle, &events), [1]);
        let agents = run.step(0);
        assert_near(position(&agents[0]), [5.0, 0.0, 0.0], 0.011);
        assert!((position(&agents[1]).distance(position(&agents[0])) - 0.5).abs() < 0.02);
        assert!(velocity(&agents[1]).length() < 1e-6 && run.counters().stuck == 0);
    }
}

#[test]
fn a_settled_agent_goes_on_when_room_opens_or_the_goal_moves() {
    let mut simulation = Simulation::new(gpu(), &scene(&two_for_a_flag())).unwrap();
    simulation.step_with_events(600).unwrap();
    simulation.set_marker("flag", [0.0, 5.0, 0.0]).unwrap();
    let events = simulation.step_with_events(600).unwrap();
    let (first, second) = (ids_of(EventKind::Arrive, &events), ids_of(EventKind::Settle, &events));
    assert!(first.len() == 1 && second == [1 - first[0]], "{events:?}");

    simulation.remove(&first).unwrap();
    assert_eq!(ids_of(EventKind::Arrive, &simulation.step_with_events(120).unwrap()), second);
    assert_near(position(&simulation.agents().unwrap()[0]), [0.0, 5.0, 0.0], 0.011);
}

#[test]
fn a_settled_agent_is_free_to_flee() {
    let steer = "steer = [{ type = 'states', of = [
        { name = 'come', steer = [{ type = 'arrive', target = 'goal' }], transitions = [
            { type = 'after', seconds = 6, to = 'go' }] },
        { name = 'go', steer = [{ type = 'flee', target = [5, 0] }] }] }]";
    let toml = walkers("a", "{ position = [0, 0], goal = [5, 0] }", steer)
        + "[[group]]\nname = 'post'\nagents = [{ position = [5, 0] }]";
    for mut run in both(&toml) {
        assert_eq!(ids_of(EventKind::Settle, &run.events(350)), [0]);
        assert!(run.step(130)[0].position[0] < 2.0);
    }
}

/// A gap of 0.1 may close within 0.15 s. In a step of 0.25 s, two that are alike get half each.
#[test]
fn two_that_never_yield_share_the_gap_between_them() {
    let kinematic = |name, x: f32| {
        let steer =
            format!("steer = [{{ type = 'velocity_match', velocity = [{}, 0] }}]", -x.signum());
        let keys = format!("motor = {{ type = 'kinematic' }}\n{steer}");
        walkers(name, &format!("{{ position = [{x}, 0] }}"), &keys)
    };
    // At the start, each takes the other to be idle and keeps its course.
    for (dt, speed) in [(0.02, 0.1 / 0.15), (0.25, 0.05 / 0.25)] {
        let toml = format!("dt = {dt}\n") + &kinematic("left", -0.3) + &kinematic("right", 0.3);
        for mut run in both(&toml) {
            let agents = run.step(1);
            assert_near(velocity(&agents[0]), [speed, 0.0, 0.0], 1e-4);
            assert_near(velocity(&agents[1]), [-speed, 0.0, 0.0], 1e-4);
        }
    }
}

#[test]
fn a_large_body_counts_before_small_ones_whose_centres_are_nearer() {
    let toml = "[[group]]\nname = 'a'\nagents = [{ position = [0, 0] }]
        avoidance = { type = 'orca', max_neighbours = 1 }
        [[group]]\nname = 'small'\nagents = [{ position = [0, 1] }]
        [[group]]\nname = 'large'\nradius = 2\nagents = [{ position = [2.15, 0] }]";
    for mut run in both(toml) {
        assert!(run.step(1)[0].velocity[0] < -0.3);
        assert!((run.counters().worst_overlap - 0.1).abs() < 1e-5);
    }
}

#[test]
fn a_coasting_agent_takes_up_its_own_velocity_after_a_dodge() {
    let toml = walkers("a", "{ position = [0, 0.1], velocity = [1, 0] }", "")
        + "[[group]]\nname = 'post'\nagents = [{ position = [4, 0] }]";
    for mut run in both(&toml) {
        let agent = run.step(600)[0];
        assert!(agent.position[0] > 8.0 && agent.position[1].abs() > 0.49, "{agent:?}");
        assert_near(velocity(&agent), [1.0, 0.0, 0.0], 1e-3);
    }
}

const AT_A_WALL: &str = "dt = 0.05\nmarker = { flag = [8, 0] }
    [[obstacle]]\ntype = 'box'\nmin = [2, -5]\nmax = [3, 5]
    [[group]]\nname = 'a'\nagents = [{ position = [1, 0] }]";

#[test]
fn an_agent_that_gets_nowhere_is_stuck_after_eight_seconds() {
    let seeking = TO_THE_FLAG.replace("arrive", "seek");
    let avoiding = format!("{TO_THE_FLAG}\navoidance = {{ type = 'orca' }}");
    for keys in [TO_THE_FLAG, &seeking, &avoiding] {
        for mut run in both(&format!("{AT_A_WALL}\n{keys}")) {
            let events = run.events(600);
            assert!(events.len() == 1 && events[0].kind == EventKind::Stuck, "{events:?}");
            assert!((165..185).contains(&events[0].step) && run.counters().stuck == 1);
        }
    }
}

#[test]
fn an_agent_that_is_stuck_again_raises_the_event_again_and_counts_once() {
    let scene = scene(&format!("{AT_A_WALL}\n{TO_THE_FLAG}"));
    let mut simulation = Simulation::new(gpu(), &scene).unwrap();
    for _ in 0..2 {
        simulation.set_agents(&[Agent::new(0, [0.0; 3], [0.0; 3])]).unwrap();
        assert_eq!(ids_of(EventKind::Stuck, &simulation.step_with_events(300).unwrap()), [0]);
    }
    let mut resumed = Run::cpu(&scene);
    resumed.resume(&simulation.snapshot().unwrap());
    assert_eq!((simulation.counters().unwrap().stuck, resumed.counters().stuck), (1, 1));
}

#[test]
fn a_crowd_resumes_with_the_same_bytes_and_with_plain_orca_too() {
    let scene = crowd_case("door-both-ways").dt(0.1);
    let mut plain = scene.clone();
    plain.set("group.east.avoidance.break_symmetry=false").unwrap();
    plain.set("group.west.avoidance.break_symmetry=false").unwrap();
    for mut run in on_both(scene) {
        let agents = run.step(100);
        let snapshot = Snapshot::read(&run.saved()[..]).unwrap();
        let later = run.step(50);
        run.resume(&snapshot);
        assert_eq!(run.step(50), later);

        let mut other = Run::cpu(&plain);
        other.resume(&snapshot);
        assert_eq!(other.step(0), agents);
    }
}
