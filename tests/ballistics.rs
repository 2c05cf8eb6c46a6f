//! Firing solutions, projectiles, `catch` and `dodge`.

use crate::support::*;
use glam::DVec3;
use throng::ballistics::{Air, Projectile, Trajectory};
use throng::{Event, EventKind, Scene};

const AIRS: [(f32, f32); 5] = [(0.0, 0.0), (1e-5, 0.0), (0.3, 0.0), (0.0, 0.004), (0.1, 0.03)];

fn projectiles(run: &Run) -> Vec<Projectile> {
    run.0.projectiles().unwrap()
}

fn of_kind(events: &[Event], kind: EventKind) -> Vec<Event> {
    events.iter().filter(|event| event.kind == kind).copied().collect()
}

/// How near a shot from the origin comes to a target, as a share of the range, by fine f64 steps.
fn miss(air: Air, velocity: [f32; 3], target: Vec3, drift: Vec3) -> f64 {
    const STEP: f64 = 0.004;
    let pull = |v: DVec3| {
        DVec3::NEG_Z * f64::from(air.gravity)
            - v * (f64::from(air.drag) + f64::from(air.quadratic_drag) * v.length())
    };
    let (mut apart, mut v, mut least) =
        (-target.as_dvec3(), Vec3::from(velocity).as_dvec3(), f64::MAX);
    while apart.z > -1.0 || v.z > 0.0 {
        let halfway = v + pull(v) * (STEP / 2.0);
        let moved = (halfway - drift.as_dvec3()) * STEP;
        let nearest = (-apart.dot(moved) / moved.length_squared()).clamp(0.0, 1.0);
        least = least.min((apart + moved * nearest).length());
        (apart, v) = (apart + moved, v + pull(halfway) * STEP);
    }
    least / f64::from(target.length())
}

#[test]
fn random_shots_at_moving_and_resting_targets_pass_within_a_thousandth_of_the_range() {
    let mut bits = 1_u64;
    let mut draw = || {
        bits = bits.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (bits >> 40) as f32 / 8388608.0 - 1.0
    };
    let (mut solved, mut worst) = (0, [0.0_f64; 5]);
    while solved < 10_000 {
        let (drag, quadratic) = AIRS[solved % 5];
        let air = Air::new(9.81).with_drag(drag, quadratic);
        let arc = [Trajectory::Low, Trajectory::High][solved / 5 % 2];
        let target = vec3(40.0 * draw(), 40.0 * draw(), 25.0 * draw());
        let drift = vec3(draw(), draw(), 0.0) * (solved / 10 % 2 * 5) as f32;
        let speed = 22.0 + 15.0 * draw();
        let Some(shot) = air.lead([0.0; 3], target.into(), drift.into(), speed, arc) else {
            continue;
        };
        assert!((Vec3::from(shot.velocity).length() / speed - 1.0).abs() < 1e-5);
        worst[solved % 5] = worst[solved % 5].max(miss(air, shot.velocity, target, drift));
        solved += 1;
    }
    println!("worst misses: {worst:?}");
    assert!(worst.iter().all(|&miss| miss < 1e-3), "{worst:?}");
}

#[test]
fn random_shots_on_the_gpu_pass_within_a_thousandth_of_the_range() {
    let case = |index: usize| (AIRS[index % 5], [12.0, -20.0][index / 5 % 2], index / 10);
    let groups = (0..20).map(|index| {
        let ((drag, quadratic), rise, arc) = case(index);
        format!(
            "[[group]]\nname = 'g{index}'\ncount = 900\nweapon = {{ target = [30, 30, {}], muzzle_speed = 30, \
            muzzle_height = 20, drag = {drag}, quadratic_drag = {quadratic}, arc = '{}', groups = [] }}\n",
            20.0 + rise,
            ["low", "high"][arc]
        )
    });
    let scene = scene(&format!("[world]\nsize = [60, 60]\n{}", groups.collect::<String>()));
    let mut run = Run::gpu(&scene);
    let (agents, events) = (run.step(0), run.events(1));
    let (fired, mut worst) = (projectiles(&run), [0.0_f64; 5]);
    assert!(fired.len() >= 10_000);
    assert_eq!(fired.len() + of_kind(&events, EventKind::NoSolution).len(), agents.len());
    for shot in fired {
        let shooter = &agents[shot.shooter as usize];
        let ((drag, quadratic), rise, _) = case(shooter.group as usize);
        let target = vec3(30.0, 30.0, rise) - position(shooter);
        let miss = miss(
            Air::new(9.81).with_drag(drag, quadratic),
            shot.muzzle_velocity,
            target,
            Vec3::ZERO,
        );
        worst[shooter.group as usize % 5] = worst[shooter.group as usize % 5].max(miss);
    }
    println!("worst misses: {worst:?}");
    assert!(worst.iter().all(|&miss| miss < 1e-3), "{worst:?}");
}

#[test]
fn whatever_a_shot_passes_through_has_a_solution() {
    for (drag, quadratic) in AIRS {
        let air = Air::new(9.81).with_drag(drag, quadratic);
        for (degrees, time) in
            (-90..=90).step_by(10).flat_map(|angle| [0.1, 1.0, 2.5, 4.0, 7.0].map(|t| (angle, t)))
        {
            let (sin, cos) = (degrees as f32).to_radians().sin_cos();
            let target = air.position([0.0; 3], [25.0 * cos, 0.0, 25.0 * sin], time).unwrap();
            let [low, high] = [Trajectory::Low, Trajectory::High].map(|arc| {
                air.aim([0.0; 3], target, 25.01, arc)
                    .unwrap_or_else(|| panic!("{air:?} {degrees} {time} {arc:?}"))
            });
            assert!(
                low.time <= time * 1.001 && time <= high.time * 1.001,
                "{air:?} {degrees} {time}"
            );
        }
    }
}

#[test]
fn worked_values_and_edge_cases() {
    let aim = |air: Air, target, arc| air.aim([0.0; 3], target, 10.0, arc);
    let earth = Air::new(9.81);
    assert!(aim(earth, [11.0, 0.0, 0.0], Trajectory::Low).is_none());
    let furthest = aim(earth, [100.0 / 9.81, 0.0, 0.0], Trajectory::High).unwrap();
    assert_near(furthest.velocity.into(), [7.071, 0.0, 7.071], 0.01);
    let (sin, cos) = 5_f32.to_radians().sin_cos();
    let landing = Air::new(9.8).landing([0.0, 0.0, 1.5], [5.0 * cos, 0.0, 5.0 * sin]).unwrap();
    assert!((landing.time - 0.5995).abs() < 1e-3, "{landing:?}");
    for (drag, quadratic) in AIRS {
        for arc in [Trajectory::Low, Trajectory::High] {
            let (air, space) =
                (earth.with_drag(drag, quadratic), Air::new(0.0).with_drag(drag, quadratic));
            assert_near(
                aim(air, [0.0, 0.0, 3.0], arc).unwrap().velocity.into(),
                [0.0, 0.0, 10.0],
                1e-4,
            );
            assert_near(aim(air, [0.0; 3], arc).unwrap().velocity.into(), [0.0, 0.0, 10.0], 1e-4);
            assert_near(
                aim(space, [3.0, 4.0, 0.0], arc).unwrap().velocity.into(),
                [6.0, 8.0, 0.0],
                1e-4,
            );
            assert!(
                aim(air, [1e9, 0.0, 0.0], arc).is_none() && aim(air, [f32::NAN; 3], arc).is_none()
            );
            assert!(space.landing([0.0; 3], [1.0, 0.0, 0.0]).is_none());
        }
    }
}

fn shooter(weapon: &str) -> String {
    format!(
        "[[group]]\nname = 'gun'\nagents = [{{ position = [0, 0] }}]\nweapon = {{ {weapon} }}\n"
    )
}

#[test]
fn the_impact_does_not_depend_on_dt() {
    for drag in ["drag = 0", "drag = 0.1", "quadratic_drag = 0.004"] {
        let weapon =
            shooter(&format!("target = [40, 5, 0], muzzle_speed = 25, reload = 100, {drag}"));
        let impacts = [0.01, 0.3, 5.0].map(|dt| {
            Vec::from_iter(both(&format!("dt = {dt}\n{weapon}")).map(|mut run| {
                let events = run.events((5.0 / dt) as u64);
                assert_eq!(
                    Vec::from_iter(events.iter().map(|event| event.kind)),
                    [EventKind::Fire, EventKind::Impact]
                );
                assert_eq!((events[0].step, events[0].position), (1, [0.0; 3]));
                assert_near(events[1].position.into(), [40.0, 5.0, 0.0], 0.004);
                events[1].position
            }))
        });
        assert!(impacts[0] == impacts[1] && impacts[1] == impacts[2]);
    }
}

#[test]
fn out_of_range_is_reported_once_in_each_reload() {
    for mut run in both(&format!("dt = 0.1\n{}", shooter("target = [11, 0], muzzle_speed = 10"))) {
        let events = Vec::from_iter(run.events(25).iter().map(|event| (event.step, event.kind)));
        assert_eq!(events, [1, 11, 21].map(|step| (step, EventKind::NoSolution)));
    }
}

#[test]
fn a_led_shot_hits_a_moving_agent_and_a_fast_one_does_not_tunnel() {
    let runner = "[[group]]\nname = 'runner'\nmax_speed = 5\nagents = [{ position = [30, 0], velocity = [0, 5] }]";
    for (keys, hits) in [
        ("muzzle_speed = 25", 1),
        ("muzzle_speed = 25, lead = false", 0),
        ("muzzle_speed = 30, arc = 'high', quadratic_drag = 0.002", 1),
        ("muzzle_speed = 900, muzzle_height = 1", 1),
    ] {
        let weapon = shooter(&format!("target = {{ agent = 1 }}, reload = 100, {keys}"));
        for mut run in both(&format!("dt = 0.05\n{weapon}{runner}")) {
            let events = run.events(140);
            let ids = Vec::from_iter(of_kind(&events, EventKind::Hit).iter().map(|event| event.id));
            assert_eq!((ids, events.len()), (vec![1; hits], 2), "{keys}");
        }
    }
}

#[test]
fn catchers_get_there_and_dodgers_are_hit_less() {
    let lob = shooter("target = [20, 10], muzzle_speed = 18, arc = 'high', reload = 100");
    let fielder = "[[group]]\nname = 'f'\nmax_speed = 6\nagents = [{ position = [28, 16] }]\nsteer = [{ type = 'catch' }]";
    for mut run in both(&format!("{lob}{fielder}")) {
        assert_eq!(of_kind(&run.events(240), EventKind::Hit).len(), 1);
        assert_near(position(&run.step(0)[1]), [20.0, 10.0, 0.0], 0.3);
    }
    let hits = |steer: &str| {
        let toml = format!(
            "dt = 0.04\n[[group]]\nname = 'guns'\ncount = 20\nspawn = {{ type = 'box', min = [0, 0], max = [5, 60] }}
            weapon = {{ target = {{ group = 'crowd' }}, muzzle_speed = 25, arc = 'high' }}
            [[group]]\nname = 'crowd'\ncount = 60\ndrag = 2\nspawn = {{ type = 'box', min = [25, 0], max = [45, 60] }}
            steer = [{steer}]"
        );
        Vec::from_iter(both(&toml).map(|mut run| of_kind(&run.events(300), EventKind::Hit).len()))
    };
    let (standing, dodging) = (hits(""), hits("{ type = 'dodge' }"));
    println!("hits: {standing:?} standing, {dodging:?} dodging");
    assert!((0..2).all(|side| standing[side] > 100 && dodging[side] * 5 < standing[side]));
}

#[test]
fn a_full_pool_is_counted() {
    let weapon = shooter(
        "target = [40, 0], muzzle_speed = 25, arc = 'high', reload = 0, max_projectiles = 3",
    );
    for mut run in both(&weapon) {
        assert_eq!((run.events(10).len(), run.counters().blocked_shots), (3, 7));
    }
}

#[test]
fn shooters_come_and_go_and_their_shots_fly_on() {
    let toml = "dt = 0.05\nmax_agents = 8\n[[group]]\nname = 'a'\nmax_speed = 5
        steer = [{ type = 'seek', target = [9, 1] }]\nweapon = { target = [20, 20, 3], muzzle_speed = 25, reload = 0.3 }
        [[source]]\ngroup = 'a'\nrate = 4\ntotal = 30\nspawn = { type = 'box', min = [0, 0], max = [1, 2] }
        [[sink]]\ntype = 'disc'\ncenter = [9, 1]\nradius = 4";
    assert_verified(&scene(toml), 150);
    for mut run in both(toml) {
        let events = run.events(300);
        let fired = of_kind(&events, EventKind::Fire).len();
        assert!(fired >= 90 && fired == of_kind(&events, EventKind::Impact).len(), "{fired}");
        assert!(run.step(0).is_empty());
    }
}

#[test]
fn the_bundled_scenes_and_a_wrapping_volume_agree_with_the_reference_and_repeat() {
    let volume = scene(
        "dt = 0.05\n[world]\nsize = [20, 20, 10]\nedges = 'wrap'\n[[group]]\nname = 'a'\ncount = 100\nradius = [0.2, 0.6]
        steer = [{ type = 'wander' }, { type = 'dodge' }, { type = 'catch' }]
        weapon = { target = { group = 'a' }, muzzle_speed = 12, drag = 0.2, reload = 0.3 }",
    );
    for scene in [Scene::bundled("artillery").unwrap(), Scene::bundled("catch").unwrap(), volume] {
        assert_verified(&scene, 300);
        let [first, second] = [(); 2].map(|()| Run::gpu(&scene).events(300));
        assert!(first == second && !of_kind(&first, EventKind::Hit).is_empty());
    }
}

#[test]
fn bad_weapons_are_refused() {
    refused(&shooter("target = [1, 1], muzzle_speed = 0"), &["muzzle_speed", "positive"]);
    refused(&shooter("target = [1, 1], muzzle_speed = 1, groups = ['x']"), &["group", "`x`"]);
    let many = "[[group]]\nname = 'a'\ncount = 100000\nweapon = { target = [1, 1], muzzle_speed = 99, reload = 0 }";
    refused(many, &["could be in flight", "max_projectiles"]);
}

#[test]
fn agents_on_a_platform_fire_and_are_hit_at_its_height() {
    let rest = "[[group]]\nname = 'mark'\nagents = [{ position = [10, 0] }]
        [[platform]]\nmin = [-1, -1]\nmax = [12, 1]\nheight = 3";
    for mut run in both(&(shooter("target = [10, 0, 3], muzzle_speed = 20, reload = 9") + rest)) {
        let events = run.events(60);
        assert_eq!((events[0].position, events[1].kind), ([0.0, 0.0, 3.0], EventKind::Hit));
        assert_near(events[1].position.into(), [10.0, 0.0, 3.0], 0.36);
    }
}
