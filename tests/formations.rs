//! Formations whose members stay the same: patterns, anchors, kinds and nesting.

use crate::support::*;
use std::f32::consts::{PI, TAU};
use throng::{Agent, Scene};

/// `count` members near the origin that arrive at their slots.
pub fn squad(count: usize, formation: &str) -> String {
    format!(
        "dt = 0.05\n[[group]]\nname = 'a'\ncount = {count}\nspawn = {{ type = 'disc', center = [0, 0], radius = 5 }}
        max_speed = 4\nsteer = [{{ type = 'arrive', target = 'slot' }}]\n[[formation]]\nname = 'f'\nmembers = 'a'\n{formation}\n"
    )
}

pub fn center(agents: &[Agent]) -> Vec3 {
    agents.iter().map(position).sum::<Vec3>() / agents.len() as f32
}

/// Checks that each offset, less their mean and turned by `facing`, has its own agent near it.
#[track_caller]
pub fn assert_formed(
    agents: &[Agent],
    offsets: &[[f32; 2]],
    anchor: Vec3,
    facing: f32,
    tolerance: f32,
) {
    assert_eq!(agents.len(), offsets.len());
    let offsets = Vec::from_iter(offsets.iter().map(|&[x, y]| vec3(x, y, 0.0)));
    let drift = offsets.iter().sum::<Vec3>() / offsets.len() as f32;
    for offset in offsets {
        let slot = anchor + glam::Quat::from_rotation_z(facing) * (offset - drift);
        let nearest =
            agents.iter().map(|agent| position(agent).distance(slot)).fold(f32::MAX, f32::min);
        assert!(nearest < tolerance, "the slot at {slot} is {nearest} from anyone");
    }
}

/// A pattern with a spacing of 1, worked out afresh.
pub fn offsets(pattern: &str, count: usize) -> Vec<[f32; 2]> {
    let (n, columns) = (count as f32, (count as f32).sqrt().ceil() as usize);
    let offset = |i: usize| match pattern {
        "line" => [0.0, i as f32],
        "column" => [i as f32, 0.0],
        "wedge" => [-1.0, if i % 2 == 1 { 1.0 } else { -1.0 }]
            .map(|way| way * i.div_ceil(2) as f32 * 0.5_f32.sqrt()),
        "circle" if count == 1 => [0.0; 2],
        "circle" => (glam::Vec2::from_angle(TAU * i as f32 / n) / (2.0 * (PI / n).sin())).into(),
        "grid" => [-((i / columns) as f32), -((i % columns) as f32)],
        _ => [(i % 40) as f32 * 1.5, (i / 40 + i % 2) as f32 * 2.0],
    };
    (0..count).map(offset).collect()
}

#[test]
fn members_settle_on_every_pattern_at_every_size_and_then_do_not_creep() {
    let patterns = ["line", "column", "wedge", "circle", "grid", "offsets"];
    let cases = Vec::from_iter(
        patterns.iter().flat_map(|pattern| [1, 2, 7, 1000].map(|count| (pattern, count))),
    );
    let mut toml = String::from("dt = 0.1\n");
    for (index, (pattern, count)) in cases.iter().enumerate() {
        let list = if **pattern == "offsets" {
            format!(", offsets = {:?}", offsets(pattern, *count))
        } else {
            "".into()
        };
        toml += &format!(
            "[[group]]\nname = 'g{index}'\ncount = {count}\nmax_speed = 40\nmax_acceleration = 40
            spawn = {{ type = 'disc', center = [0, 0], radius = 20 }}\nsteer = [{{ type = 'arrive', target = 'slot', slow_radius = 8 }}]
            [[formation]]\nname = 'f{index}'\nmembers = 'g{index}'\npattern = {{ type = '{pattern}'{list} }}\norientation = 0.5\n"
        );
    }
    for mut run in both(&toml) {
        let (start, settled, later) = (run.step(0), run.step(220), run.step(30));
        assert_eq!(start.len(), 6 * 1010);
        for (index, (pattern, count)) in cases.iter().enumerate() {
            println!("{count} in a {pattern}");
            let of = |all: &[Agent]| {
                Vec::from_iter(all.iter().filter(|a| a.group == index as u32).copied())
            };
            assert_formed(&of(&settled), &offsets(pattern, *count), center(&of(&start)), 0.5, 0.05);
        }
        assert!(settled.iter().zip(&later).all(|(a, b)| position(a).distance(position(b)) < 1e-3));
    }
}

#[test]
fn a_lopsided_formation_turned_by_90_degrees_stays_where_it_is() {
    let toml = "[[group]]\nname = 'a'\nagents = [{ position = [10, 10] }, { position = [10, 14] }, { position = [9, 16] }]
        [[formation]]\nname = 'f'\nmembers = 'a'\norientation = '90deg'
        pattern = { type = 'offsets', offsets = [[5, 5], [9, 5], [11, 6]] }";
    for mut run in both(toml) {
        for (before, after) in run.step(0).iter().zip(run.step(600)) {
            assert_near(position(&after), before.position, 1e-4);
            assert!((after.orientation - PI / 2.0).abs() < 1e-3);
        }
    }
}

#[test]
fn a_two_level_formation_keeps_its_slow_member_and_a_scalable_one_loses_it() {
    let toml =
        squad(20, "pattern = { type = 'grid' }\nsteer = [{ type = 'seek', target = [999, 0] }]")
            .replace("'a'\npat", "['a', 'slow']\npat")
            + "[[group]]\nname = 'slow'\nmax_speed = 1\nagents = [{ position = [0, 0] }]";
    for (kind, keeps) in [("two_level", true), ("scalable", false)] {
        for mut run in both(&toml.replace("name = 'f'", &format!("name = 'f'\nkind = '{kind}'"))) {
            let agents = run.step(800);
            assert!(center(&agents).x > 30.0);
            assert_eq!(position(&agents[20]).distance(center(&agents)) < 5.0, keeps);
        }
    }
}

#[test]
fn an_about_turn_sends_nobody_through_anybody() {
    let steer = "steer = [{ type = 'states', of = [
        { name = 'out', steer = [{ type = 'seek', target = [99, 0] }], transitions = [{ type = 'after', seconds = 8, to = 'back' }] },
        { name = 'back', steer = [{ type = 'arrive', target = [-40, 0] }] }] }]";
    for (pattern, count) in [("line", 9), ("wedge", 9), ("grid", 23), ("column", 9)] {
        let toml = squad(
            count,
            &format!("pattern = {{ type = '{pattern}' }}\nposition = [0, 0]\n{steer}"),
        );
        for mut run in both(&toml) {
            let mut agents = run.step(150);
            for _ in 0..350 {
                agents = run.step(2);
                let gaps = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
                assert!(
                    gaps.into_iter()
                        .all(|(a, b)| position(&agents[a]).distance(position(&agents[b])) > 0.7)
                );
            }
            assert_formed(&agents, &offsets(pattern, count), vec3(-40.0, 0.0, 0.0), PI, 0.05);
        }
    }
}

#[test]
fn a_fixed_formation_is_carried_rigidly_on_its_leader() {
    let toml = "[[group]]\nname = 'chief'\nagents = [{ position = [5, 5], velocity = [0, 2] }]\nsteer = [{ type = 'seek', target = [30, 9], time_to_target = 1 }]
        [[group]]\nname = 'a'\ncount = 2\nmax_speed = 0.1
        [[formation]]\nname = 'f'\nmembers = 'a'\nkind = 'fixed'\nleader = 0\npattern = { type = 'column', spacing = 2 }";
    assert_verified(&scene(toml), 30);
    for mut run in both(toml) {
        for steps in [0, 30, 200] {
            let agents = run.step(steps);
            let mut behind = [1, 2].map(|id| {
                glam::Quat::from_rotation_z(-agents[0].orientation)
                    * (position(&agents[id]) - position(&agents[0]))
            });
            behind.sort_by(|a, b| b.x.total_cmp(&a.x));
            assert_near(behind[0], [-2.0, 0.0, 0.0], 0.01);
            assert_near(behind[1], [-4.0, 0.0, 0.0], 0.01);
        }
    }
}

#[test]
fn an_emergent_formation_becomes_a_v() {
    let toml = squad(
        11,
        "kind = 'emergent'\nsteer = [{ type = 'arrive', target = [30, 0] }]\nposition = [0, 0]",
    );
    for mut run in both(&toml) {
        let agents = run.step(600);
        let mut ranks = Vec::from_iter(
            agents.iter().map(|a| (position(a) - vec3(30.0, 0.0, 0.0)) * 2.0_f32.sqrt()),
        );
        assert!(ranks.iter().all(|at| (at.x + at.y.abs()).abs() < 0.2), "{ranks:?}");
        ranks.sort_by(|a, b| a.y.total_cmp(&b.y));
        assert!(
            ranks.windows(2).all(|pair| (pair[1].y - pair[0].y - 1.0).abs() < 0.05),
            "{ranks:?}"
        );
        assert!(ranks[0].y < -0.9 && ranks[10].y > 0.9);
    }
}

#[test]
fn squads_are_split_off_and_nest_in_a_formation_of_formations() {
    let toml = squad(12, "squad_size = 3\npattern = { type = 'line' }")
        + "[[formation]]\nname = 'all'\nmembers = 'f'\npattern = { type = 'column', spacing = 4 }
        position = [0, 0]\nsteer = [{ type = 'arrive', target = [0, 30] }]";
    assert_verified(&scene(&toml), 200);
    let places = Vec::from_iter((0..12_u8).map(|n| [f32::from(n / 3) * 4.0, f32::from(n % 3)]));
    for mut run in both(&toml) {
        assert_formed(&run.step(900), &places, vec3(0.0, 30.0, 0.0), PI / 2.0, 0.05);
    }
}

#[test]
fn a_block_squeezes_through_a_gate_and_forms_again() {
    for mut run in on_both(Scene::bundled("formations").unwrap()) {
        let pikes = &run.step(3000)[..30];
        assert_near(center(pikes), [50.0, 27.0, 0.0], 0.06);
        let near = |a: &Agent| {
            pikes.iter().filter(|b| (position(a).distance(position(b)) - 1.2).abs() < 0.06).count()
        };
        // Five ranks of six have 49 pairs of neighbours.
        assert_eq!(pikes.iter().map(near).sum::<usize>(), 2 * 49);
    }
}

#[test]
fn anchors_are_in_nobodys_way_and_in_no_output() {
    let toml = squad(2, "pattern = { type = 'line', spacing = 20 }\nposition = [50, 0]")
        + "[[group]]\nname = 'b'\nagents = [{ position = [45, 0], velocity = [2, 0] }]\navoidance = { type = 'orca' }\nsteer = [{ type = 'avoid_agents' }]";
    assert_eq!(scene(&toml).check().unwrap(), 3);
    for mut run in both(&toml) {
        let agents = run.step(100);
        assert_eq!(agents.len(), 3);
        assert_near(position(&agents[2]), [55.0, 0.0, 0.0], 1e-3);
    }
}

#[test]
fn a_formation_that_cannot_work_is_refused_with_its_line() {
    let line = "pattern = { type = 'line' }";
    let with = |keys: &str| squad(4, &format!("{line}\n{keys}"));
    refused(
        &with("").replace("members = 'a'", "members = 'b'"),
        &["unknown group or formation `b`", "scene:10"],
    );
    refused(
        &with("").replace("members = 'a'", "members = ['a', 'f']"),
        &["contains itself", "scene:10"],
    );
    let circular = with(&format!("[[formation]]\nname = 'g'\nmembers = 'f'\n{line}"))
        .replace("members = 'a'", "members = ['a', 'g']");
    refused(&circular, &["contains itself", "scene:10"]);
    refused(
        &with("roles = { front = 'a' }\nslot_roles = ['frnt']"),
        &["unknown role", "`front`", "scene:13"],
    );
    refused(&with("roles = { front = 'b' }"), &["unknown member group `b`", "scene:12"]);
    refused(
        &with("steer = [{ type = 'seek', target = { group = 'c' } }]"),
        &["formation.0.steer.0.target", "scene:12"],
    );
    refused(
        &with("steer = [{ type = 'seek', target = 'slot' }]"),
        &["in no formation", "scene:12"],
    );
    refused(&with("leader = 9"), &["no agent 9"]);
    refused(&squad(4, ""), &["needs a `pattern`"]);
    refused(&squad(5000, line), &["at most 4096", "squad_size"]);
    refused(
        &squad(4, "pattern = { type = 'overwatch', cover = [[1, 1]] }"),
        &["at least 4 points"],
    );
}
