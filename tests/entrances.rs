//! Sources that wait for room.

use crate::situations::watch::overlap;
use crate::support::*;
use throng::EventKind;

/// 40 are due in the first 2 s, at a point from which they walk away at 1 m/s.
const DOOR: &str = "dt = 0.05
[[group]]
name = 'walkers'
max_speed = 1
[[source]]
group = 'walkers'
rate = 20
total = 40
wait_for_room = true
spawn = { type = 'box', min = [1, 5], max = [1, 5], speed = 1, heading = 0 }
";

fn spawns(run: &mut Run, steps: u64) -> Vec<throng::Event> {
    of_kind(&run.events(steps), EventKind::Spawn)
}

/// The last one must be 0.5 and a step's travel away, which takes it 11 or 12 steps.
#[test]
fn agents_start_one_by_one_as_the_last_has_gone_and_none_is_lost() {
    for mut run in both(DOOR) {
        let spawns = spawns(&mut run, 600);
        assert_eq!(Vec::from_iter(spawns.iter().map(|it| it.id)), Vec::from_iter(0..40));
        assert!(spawns.windows(2).all(|it| (12..=13).contains(&(it[1].step - it[0].step))));
        assert_eq!(run.counters().blocked_spawns, 0);
    }
}

#[test]
fn with_room_for_all_a_source_keeps_to_its_rate() {
    let settings = ["source.0.spawn={ type = 'box', min = [0, 0], max = [90, 90] }"];
    for mut run in on_both(with_settings(scene(DOOR), &settings)) {
        let steps = Vec::from_iter(spawns(&mut run, 60).iter().map(|it| it.step));
        assert_eq!(steps, Vec::from_iter(1..=40));
    }
}

#[test]
fn a_full_scene_makes_them_wait_too() {
    let sink = "[[sink]]\ntype = 'box'\nmin = [2, 0]\nmax = [9, 9]";
    for mut run in both(&format!("max_agents = 1\n{DOOR}{sink}")) {
        assert_eq!((spawns(&mut run, 1000).len(), run.counters().blocked_spawns), (40, 0));
    }
}

/// Two sources fill one yard with agents that stand, beside one that does not wait.
const YARD: &str = "dt = 0.05
[[group]]
name = 'small'
radius = 0.2
[[group]]
name = 'large'
radius = 0.4
[[source]]
group = 'small'
rate = 100
wait_for_room = true
spawn = { type = 'box', min = [1, 1], max = [6, 6] }
[[source]]
group = 'large'
rate = 100
wait_for_room = true
spawn = { type = 'disc', center = [4, 4], radius = 3 }
[[source]]
group = 'small'
rate = 1
total = 1
spawn = { type = 'disc', center = [40, 40], radius = 3 }
";

#[test]
fn sources_that_share_a_place_fill_it_without_overlap() {
    for mut run in both(YARD) {
        let agents = run.step(200);
        let large = agents.iter().filter(|agent| agent.group == 1).count();
        assert!(large >= 8 && agents.len() - large >= 25, "{large} of {}", agents.len());
        assert_eq!(overlap(&scene(YARD), &agents), 0.0);
    }
}

#[test]
fn waiting_agrees_with_the_reference_and_is_in_snapshots() {
    assert_verified(&scene(YARD), 40);
    assert_verified(&scene(DOOR), 60);
    assert_resumes_exactly(&scene(DOOR), &[5, 50], 100);
}

#[test]
fn a_rate_that_cannot_be_tried_in_a_step_is_refused() {
    refused(&DOOR.replace("rate = 20", "rate = 5000"), &["at most 128 agents a step", "rate"]);
}
