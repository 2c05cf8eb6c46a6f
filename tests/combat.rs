//! What hits do, and what keeps them from landing.

use crate::support::*;
use throng::{Event, EventKind::*};

const DUEL: &str = "dt = 0.05\n[[group]]\nname = 'gun'\nagents = [{ position = [5, 10] }]
    weapon = { target = { group = 'mark' }, muzzle_speed = 50, reload = 0.5, damage = { health = 30 } }
    [[group]]\nname = 'mark'\nagents = [{ position = [15, 10] }]\nattributes = { health = 100 }
    remove_when = { attribute = 'health', at_most = 0 }";

fn duel_with(settings: &[&str]) -> throng::Scene {
    with_settings(scene(DUEL), settings)
}

#[test]
fn four_hits_of_30_remove_an_agent_of_health_100_and_name_the_shooter() {
    for mut run in both(DUEL) {
        for left in [70.0, 40.0, 10.0] {
            run.step(10);
            assert_eq!(run.0.attributes().unwrap().get(1, "health"), Some(left));
        }
        let events = run.events(60);
        let (hits, removals) = (of_kind(&events, Hit), of_kind(&events, Remove));
        assert_eq!(Vec::from_iter(hits.iter().map(|it| (it.id, it.shooter))), [(1, Some(0)); 4]);
        assert_eq!((removals.len(), removals[0].id, removals[0].step), (1, 1, hits[3].step));
        assert_eq!((run.step(0).len(), run.counters().arrived), (1, 0));
    }
}

#[test]
fn many_hits_in_one_step_add_up_to_the_same_bits_on_both_back_ends() {
    let gunners = |name, damage| {
        format!(
            "[[group]]\nname = '{name}'\ncount = 150\nspawn = {{ type = 'ring', center = [50, 50], radius = 3 }}
            weapon = {{ target = {{ agent = 0 }}, groups = ['mark'], muzzle_speed = 90, damage = {{ health = {damage} }} }}\n"
        )
    };
    let toml = "dt = 0.1\n[[group]]\nname = 'mark'\nagents = [{ position = [50, 50] }]
        attributes = { health = 1000 }\n"
        .to_owned()
        + &gunners("a", 0.1)
        + &gunners("b", 3.3);
    let left = Vec::from_iter(both(&toml).map(|mut run| {
        assert_eq!(of_kind(&run.events(3), Hit).len(), 300);
        run.0.attributes().unwrap().get(0, "health").unwrap()
    }));
    assert!(left[0] == left[1] && (left[0] - 490.0).abs() < 1e-3, "{left:?}");
}

#[test]
fn nothing_is_fired_beyond_range_or_lands_behind_a_wall() {
    for mut run in on_both(duel_with(&["group.gun.weapon.range=9.9"])) {
        assert_eq!(run.events(40), []);
        assert_eq!(run.0.set("group.gun.weapon.range=10.1").unwrap(), throng::Update::Live);
        assert_eq!(of_kind(&run.events(10), Hit).len(), 1);
    }
    for mut run in on_both(crowd_case("cover")) {
        assert_eq!(of_kind(&run.events(300), Hit).len(), 10);
    }
    for mut run in
        on_both(crowd_case_with("cover", &["group.red.weapon.blocked_by_obstacles=true"]))
    {
        let events = run.events(300);
        assert!(
            of_kind(&events, Hit).is_empty() && of_kind(&events, Fire).is_empty(),
            "{events:?}"
        );
    }
}

#[test]
fn a_door_that_shuts_stops_the_shot_in_flight_and_the_next() {
    let door = "obstacle=[{ type = 'wall', points = [[12, 5], [12, 15]], active = [0.05, 2] }]";
    for mut run in on_both(duel_with(&[door, "group.gun.weapon.blocked_by_obstacles=true"])) {
        let events = run.events(39);
        assert_eq!(Vec::from_iter(events.iter().map(|it| it.kind)), [Fire, Impact]);
        assert!((events[1].position[0] - 12.0).abs() < 0.01, "{events:?}");
        assert_eq!(of_kind(&run.events(9), Hit).len(), 1);
    }
}

fn first_shot(run: &mut Run) -> Vec3 {
    run.step(1);
    run.0.projectiles().unwrap()[0].muzzle_velocity.into()
}

#[test]
fn a_range_of_speeds_gives_the_gentlest_throw_and_lobs_over_a_low_wall() {
    let grenade = ["dt=0.001", "group.gun.weapon.muzzle_speed=[5, 25]"];
    for mut run in on_both(duel_with(&grenade)) {
        // The least speed for 10 m is √(g · 10), at 45°.
        let shot = first_shot(&mut run);
        assert!((shot.length() / 98.1_f32.sqrt() - 1.0).abs() < 0.005, "{shot}");
        assert!((shot.z / shot.x - 1.0).abs() < 0.15, "{shot}");
    }
    for (height, hits) in [(2, 4), (6, 4), (40, 0)] {
        let wall = format!(
            "obstacle=[{{ type = 'box', min = [9.5, 0], max = [10.5, 20], height = {height} }}]"
        );
        let keys = [grenade[1], &wall, "group.gun.weapon.blocked_by_obstacles=true"];
        for mut run in on_both(duel_with(&keys)) {
            assert_eq!(of_kind(&run.events(140), Hit).len(), hits, "over {height}");
        }
    }
}

#[test]
fn a_shot_that_is_no_faster_than_its_target_has_no_solution() {
    for (speed, kind) in [("10", NoSolution), ("10.01", Fire)] {
        let setting = format!("group.gun.weapon.muzzle_speed={speed}");
        for mut run in on_both(crowd_case_with("slow-shot", &[&setting])) {
            assert_eq!(Vec::from_iter(run.events(1).iter().map(|it: &Event| it.kind)), [kind]);
        }
    }
}

fn machine(condition: &str) -> String {
    format!(
        "group.mark.steer=[{{ type = 'states', of = [{{ name = 'before', steer = [{{ type = 'seek', target = [15, 90] }}], \
         transitions = [{{ {condition}, to = 'after' }}] }}, {{ name = 'after' }}] }}]"
    )
}

/// The first step after which the mark is in its second state.
fn step_of_change(run: &mut Run, most: u64) -> Option<u64> {
    (1..=most).find(|_| {
        run.step(1);
        run.0.attributes().unwrap().state(1) == Some("after")
    })
}

#[test]
fn hits_and_attributes_change_the_state_in_the_step_of_the_hit() {
    for (condition, hit) in
        [("type = 'hit'", 0), ("type = 'attribute', name = 'health', at_most = 50", 1)]
    {
        for mut run in on_both(duel_with(&[&machine(condition), "group.mark.max_speed=0"])) {
            let step = step_of_change(&mut run, 30);
            assert_eq!(step, Some(of_kind(&run.events(0), Hit)[hit].step));
        }
    }
}

#[test]
fn a_hit_that_does_no_damage_changes_the_state_too() {
    let keys = [&*machine("type = 'hit'"), "group.mark.max_speed=0", "group.gun.weapon.damage={}"];
    for mut run in on_both(duel_with(&keys)) {
        assert_eq!(step_of_change(&mut run, 30), Some(4));
    }
}

#[test]
fn an_agent_sees_past_the_end_of_a_wall_and_notices_that_it_is_stuck() {
    let unarmed = "group.gun.weapon.range=0";
    let wall = "obstacle=[{ type = 'wall', points = [[10, 0], [10, 12]] }]";
    for mut run in
        on_both(duel_with(&[unarmed, wall, &machine("type = 'sees', target = { agent = 0 }")]))
    {
        step_of_change(&mut run, 100).unwrap();
        // The line from (5, 10) through the wall's end meets x = 15 at y = 14.
        assert!((14.0..14.25).contains(&run.step(0)[1].position[1]));
    }
    let wall = "obstacle=[{ type = 'wall', points = [[0, 10.3], [30, 10.3]] }]";
    for mut run in on_both(duel_with(&[unarmed, wall, &machine("type = 'stuck'")])) {
        let step = step_of_change(&mut run, 250).unwrap();
        assert!((160..200).contains(&step), "{step}");
    }
}

#[test]
fn neighbours_behind_a_wall_can_be_left_unseen() {
    let toml = |is_blocked| {
        format!(
            "dt = 0.1\nobstacle = [{{ type = 'wall', points = [[6, 0], [6, 9]] }}]
            [[group]]\nname = 'a'\nagents = [{{ position = [5, 5] }}, {{ position = [7, 5] }}, {{ position = [5, 7] }}]
            steer = [{{ type = 'cohesion', radius = 2.5, blocked_by_obstacles = {is_blocked} }}]"
        )
    };
    for (is_blocked, expected) in [(false, vec3(1.0, 1.0, 0.0).normalize()), (true, Vec3::Y)] {
        for mut run in both(&toml(is_blocked)) {
            assert_near(velocity(&run.step(1)[0]).normalize(), expected.into(), 1e-4);
        }
    }
}
