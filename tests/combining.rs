//! Combinators and state machines.

use crate::support::*;

/// The greatest acceleration along an axis, times a weight.
fn push(axis: char, weight: f32) -> String {
    let target = if axis == 'x' { "[1e6, 0]" } else { "[0, 1e6]" };
    format!("{{ type = 'seek', target = {target}, model = 'acceleration', weight = {weight} }}")
}

fn of(kind: &str, children: &[&str]) -> String {
    format!("{{ type = {kind}, of = [{}] }}", children.join(", "))
}

const SILENT: &str = "{ type = 'flee', target = [9, 9], radius = 1 }";
const TURN: &str = "{ type = 'align', orientation = 1 }";

#[test]
fn priority_takes_the_first_with_a_result_or_else_the_last() {
    let (x, y) = (&push('x', 0.2), &push('y', 0.5));
    assert_steering(&[
        (of("'priority'", &[SILENT, x, y]), [2.0, 0.0]),
        (of("'priority', epsilon = 3", &[x, y, x]), [0.0, 5.0]),
        (of("'priority', epsilon = 6", &[y, x]), [2.0, 0.0]),
        (of("'priority'", &[TURN, x]), [0.0, 0.0]),
        (of("'priority', weight = 0.5", &[&push('y', 3.0)]), [0.0, 5.0]),
        (of("'priority'", &[&of("'priority'", &[SILENT]), &of("'blend'", &[x, y])]), [2.0, 5.0]),
        (of("'priority'", &[]), [0.0, 0.0]),
    ]);
}

#[test]
fn strongest_takes_the_largest_and_budget_spends_in_order() {
    let (x, y) = (&push('x', 0.6), &push('y', 0.7));
    assert_steering(&[
        (of("'strongest'", &[x, y, SILENT]), [0.0, 7.0]),
        (of("'strongest'", &[&push('x', 1.0), &push('y', 1.0)]), [10.0, 0.0]),
        (of("'strongest'", &[&push('x', 2.0), &push('y', 3.0)]), [0.0, 10.0]),
        (of("'strongest'", &[x, TURN]), [0.0, 0.0]),
        (of("'budget'", &[x, y, x]), [6.0, 4.0]),
        (of("'budget'", &[y, x]), [3.0, 7.0]),
        (of("'budget'", &[TURN, &push('x', 0.1), &of("'strongest'", &[x, y])]), [1.0, 7.0]),
        (of("'strongest'", &[]), [0.0, 0.0]),
        (of("'round_robin'", &[]), [0.0, 0.0]),
    ]);
}

#[test]
fn round_robin_takes_turns_that_are_staggered_over_agents() {
    let steer = of("'round_robin'", &[&push('x', 0.1), &push('y', 0.2), SILENT]);
    let keys = "count = 3\nspawn = { type = 'disc', center = [0, 0], radius = 0 }";
    for mut run in both(&cases(keys, [steer])) {
        let first = run.step(1);
        for (id, expected) in [(1, [0.0, 0.2, 0.0]), (2, [0.0; 3]), (3, [0.1, 0.0, 0.0])] {
            assert_near(velocity(&first[id]), expected, 1e-5);
        }
        run.step(5)[1..].iter().for_each(|a| assert_near(velocity(a), [0.2, 0.4, 0.0], 1e-5));
    }
}

/// Does nothing until the condition holds, then pushes along y.
fn until(condition: &str) -> String {
    format!(
        "{{ type = 'states', of = [{{ name = 'wait', transitions = [{{ to = 'go', type = {condition} }}] }},
        {{ name = 'go', steer = [{}] }}] }}",
        push('y', 0.5)
    )
}

#[test]
fn each_condition_holds_only_when_it_should() {
    let rows = [
        ("'near', target = { agent = 0 }, distance = 4.1", true),
        ("'near', target = { agent = 0 }, distance = 3.9", false),
        ("'near', target = { group = 'nobody' }, distance = 99", false),
        ("'far', target = { agent = 0 }, distance = 3.9", true),
        ("'far', target = { agent = 0 }, distance = 4.1", false),
        ("'far', target = { group = 'nobody' }, distance = 99", true),
        ("'neighbours', radius = 5, at_most = 0", true),
        ("'neighbours', radius = 5, groups = ['prey'], at_least = 1", true),
        ("'neighbours', radius = 3, groups = ['prey'], at_least = 1", false),
        ("'neighbours', radius = 5, groups = ['prey', 'case 0'], at_most = 1", false),
        ("'arrived', target = [0, 0.4], speed = 1.1", true),
        ("'arrived', target = [0, 0.6], speed = 1.1", false),
        ("'arrived', target = [0, 0.4]", false),
        ("'arrived', target = { agent = 0 }, distance = 5, speed = 1.1", false),
    ];
    assert_steering(&rows.map(|(when, holds)| (until(when), [0.0, if holds { 5.0 } else { 0.0 }])));
}

#[test]
fn a_state_machine_counts_time_in_its_state_but_not_while_priority_skips_it() {
    let timer = until("'after', seconds = 0.3");
    // This behaviour wins the priority for the first five steps.
    let early = "{ type = 'flee', target = { agent = 0 }, radius = 4.025, model = 'acceleration', weight = 1e-6 }";
    let steers = [timer.clone(), of("'priority', epsilon = 0", &[early, &timer])];
    for mut run in both(&cases("agents = [{ position = [0, 0] }]", steers)) {
        let steps: Vec<_> = (0..10).map(|_| run.step(1)).collect();
        let waited = |id: usize| steps.iter().position(|now| now[id].velocity[1] > 0.1);
        assert_eq!((waited(1), waited(2)), (Some(3), Some(8)));
    }
}

const PATROL: &str = "{ type = 'states', of = [
    { name = 'out', steer = [{ type = 'arrive', target = [3, 0] }], transitions = [{ type = 'arrived', target = [3, 0], to = 'look' }] },
    { name = 'look', steer = [{ type = 'arrive', target = [3, 0] }, { type = 'align', orientation = 1 }], transitions = [{ type = 'after', seconds = 2, to = 'home' }] },
    { name = 'home', steer = [{ type = 'arrive', target = [0, 0] }], transitions = [{ type = 'near', target = [0, 0], distance = 0.5, to = 'out' }] },
] }";

#[test]
fn a_patrol_goes_round_its_states_and_turns_on_the_spot_in_only_one() {
    for mut run in both(&cases("agents = [{ position = [0, 0] }]", [PATROL])) {
        let mut seen = Vec::new();
        for agent in run.track(1, 110) {
            let doing = match (agent.velocity[0], agent.orientation.abs(), agent.rotation) {
                (1.0.., 0.0, 0.0) => "out",
                (-0.01..0.01, 0.999..1.001, _) => "look",
                (..-1.0, 3.1.., 0.0) => "home",
                _ => continue,
            };
            seen.push(doing);
        }
        seen.dedup();
        assert_eq!(seen[..5], ["out", "look", "home", "out", "look"]);
    }
}

#[test]
fn nested_combinators_agree_with_the_reference_on_random_states() {
    let (wander, apart) =
        ("{ type = 'wander' }", "{ type = 'separation', radius = 1, weight = 2 }");
    let face = "{ type = 'face', target = { agent = 0 }, weight = 0.5 }";
    let moods = format!(
        "{{ type = 'states', of = [
        {{ name = 'a', steer = [{wander}], transitions = [{{ type = 'neighbours', radius = 2, at_least = 6, to = 'b' }}] }},
        {{ name = 'b', steer = [{apart}, {PATROL}], transitions = [{{ type = 'after', seconds = 3, to = 'a' }}] }}] }}"
    );
    let steers = [
        of("'priority'", &[apart, &of("'round_robin'", &[wander, face])]),
        of("'budget'", &[apart, &of("'strongest'", &[face, wander]), TURN]),
        moods,
    ];
    for scene in scattered("", &steers.each_ref().map(String::as_str)) {
        assert_verified(&scene, 80);
    }
}

#[test]
fn mistakes_in_a_state_machine_are_named() {
    let steered = |steer: &str| cases("count = 1", [steer]);
    let changed = |right, wrong| steered(&PATROL.replace(right, wrong));
    refused(&changed("to = 'home'", "to = 'hone'"), &["unknown state `hone`", "`home`", "0.to"]);
    refused(&changed("'look'", "'out'"), &["already a state named `out`"]);
    refused(&changed("'after'", "'afer'"), &["unknown condition", "`after`"]);
    refused(&steered(&of("'states'", &[])), &["no state"]);
    refused(&steered(&until("'neighbours', radius = 1")), &["`at_least` or `at_most`"]);
    refused(&steered(&until("'neighbours', radius = 1, at_least = 2, at_most = 1")), &["below"]);
}
