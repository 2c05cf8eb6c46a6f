//! The formations among `tests/scenes/cases`.

use crate::support::*;
use throng::EventKind::LeftOver;
use throng::{Agent, Snapshot};

fn assert_even_arms(agents: &[Agent]) {
    let front = agents.iter().max_by(|a, b| a.position[0].total_cmp(&b.position[0])).unwrap();
    let arm = |side: f32| {
        agents.iter().filter(|it| side * (it.position[1] - front.position[1]) > 0.5).count()
    };
    let [left, right] = [arm(1.0), arm(-1.0)];
    assert!(left.abs_diff(right) <= 1 && left + right + 1 == agents.len(), "{left} and {right}");
}

#[test]
fn the_arms_of_an_emergent_vee_differ_by_at_most_one() {
    for mut run in on_both(crowd_case_with("lopsided-vee", &["seed=5"])) {
        assert_even_arms(&run.step(1800));
    }
    for (seed, count) in (0..12).zip([2, 3, 4, 7, 12, 21].into_iter().cycle()) {
        let keys = [&*format!("seed={seed}"), &format!("group.geese.count={count}")];
        assert_even_arms(&Run::cpu(&crowd_case_with("lopsided-vee", &keys)).step(3000));
    }
}

/// How far each player moves in the five seconds after `steps`, least first.
fn sorted_moves(run: &mut Run, steps: u64) -> Vec<f32> {
    let (before, after) = (run.step(steps), run.step(300));
    let moves = before.iter().zip(&after).map(|(a, b)| position(a).distance(position(b)));
    let mut moves = Vec::from_iter(moves);
    moves.sort_by(f32::total_cmp);
    moves
}

#[test]
fn without_drift_the_others_stand_still_while_one_player_runs() {
    for (drift, expected) in [(true, 1.5), (false, 0.0)] {
        let key = format!("formation.corner.drift={drift}");
        // With each keyframe twice, all come to rest before the slots glide on.
        let pausing = [0, 0, 6, 6].map(|y| {
            let offsets = format!("[[-10, -8], [0, {y}], [2, 2], [4, 0]]");
            format!("{{ type = 'offsets', offsets = {offsets}, seconds = 2.5 }}")
        });
        let pausing = format!("formation.corner.play=[{}]", pausing.join(", "));
        for mut run in on_both(crowd_case_with("one-player-runs", &[&key, &pausing])) {
            let moves = sorted_moves(&mut run, 745);
            assert_near(Vec3::from_slice(&moves), [expected; 3], 0.1);
            assert!((moves[3] - (6.0 - expected)).abs() < 0.3, "{moves:?}");
        }
        for mut run in on_both(crowd_case_with("one-player-runs", &[&key])) {
            let moves = sorted_moves(&mut run, 600);
            // Members trail a slot that glides.
            assert_near(Vec3::from_slice(&moves), [expected; 3], 0.01 + 0.1 * expected);
            assert!((0.9..1.0).contains(&(moves[3] / (6.0 - expected))), "{moves:?}");
        }
    }
}

#[test]
fn without_drift_a_lopsided_pattern_does_not_hold_its_anchor_back() {
    let toml = "[[group]]\nname = 'a'\ncount = 6\nspawn = { type = 'disc', center = [20, 20], radius = 2 }
        [[formation]]\nname = 'f'\nmembers = 'a'\ndrift = false\npattern = { type = 'column', spacing = 2 }
        steer = [{ type = 'seek', target = [900, 20] }]";
    for mut run in both(toml) {
        assert_near(velocity(&run.step(600)[0]), [1.6, 0.0, 0.0], 0.05);
    }
}

/// How many members are near each place, when each squad has gone to a goal of its own.
fn squad_sizes(agents: &[Agent]) -> Vec<usize> {
    let near = |a: &Agent, b: &Agent| position(a).distance(position(b)) < 12.0;
    let mut left = agents.to_vec();
    let mut sizes = Vec::new();
    while let Some(&first) = left.first() {
        sizes.push(left.extract_if(.., |other| near(&first, other)).count());
    }
    sizes
}

#[test]
fn recruits_from_a_source_fill_one_squad_after_another() {
    let apart = "formation.squads.steer=[{ type = 'velocity_match', velocity = [2, 0] }]";
    for mut run in on_both(crowd_case("recruits")) {
        assert_eq!(of_kind(&run.events(2400), LeftOver), []);
        assert!(run.step(0).iter().all(|it| position(it).distance(vec3(70.0, 15.0, 0.0)) < 4.0));
    }
    let slow = [apart, "dt=0.1", "source.0.rate=0.1", "source.0.total=20"];
    for mut run in on_both(crowd_case_with("recruits", &slow)) {
        assert_eq!(of_kind(&run.events(2300), LeftOver), []);
        assert_eq!(squad_sizes(&run.step(0)), [6, 6, 6, 2]);
    }
    let flood = crowd_case_with("recruits", &["source.0.rate=600", "source.0.total=300"]);
    assert_eq!(of_kind(&Run::cpu(&flood).events(200), LeftOver), []);
    assert_verified(&flood, 50);
}

#[test]
fn a_snapshot_from_before_there_were_spare_squads_goes_on_with_its_one() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v2/recruits.snap");
    for mut run in on_both(crowd_case("recruits")) {
        run.resume(&Snapshot::load(path).unwrap());
        assert_eq!(Vec::from_iter(run.step(0).iter().map(|it| it.id)), Vec::from_iter(1..=10));
        assert_eq!(run.0.set("group.recruits.max_speed=4").unwrap(), throng::Update::Live);
        assert_eq!(of_kind(&run.events(500), LeftOver).len(), 15);
    }
}
