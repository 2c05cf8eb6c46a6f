//! Custom behaviours that work.

use crate::support::*;
use throng::scene::custom::{Steering, unit};
use throng::scene::{Behaviour, Custom, CustomBehaviour, Disc, Spawn, Target};
use throng::{CpuSimulation, Error};

/// Two behaviours that declare the same names as each other, as the interface, as WGSL and as the
/// shader that they join.
const DEFINITIONS: &str = "
[behaviour.pull]
parameters = { to = { group = 'prey' }, gain = 1, wind = [0, 0] }
wgsl = '''
/* var<uniform> world: World; /* nested */ */
const x = 2.0;
struct Me { radius: f32, x: f32 }
fn unit(v: vec3f) -> vec3f { return v * x / 2.0; }
fn max(me: Me) -> f32 { return me.x; }
fn steer(me: Agent, p: Parameters) -> vec3<f32> {
    let numbers = array(1.0, 0.0);
    let user0_x = max(Me(me.radius, numbers[0]));
    return unit(p.to.offset + p.to.velocity) * p.gain * user0_x + p.wind * vec2(1.0).x;
}'''

[behaviour.'tally; not an identifier']
parameters = { radius = 5 }
wgsl = '''
const x = 0.5;
struct Sum { count: f32, gaps: f32 }
fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum {
    return Sum(sum.count + other.weight, sum.gaps + other.distance - other.radius);
}
fn steer(me: Agent, p: Parameters, sum: Sum) -> vec3f { return vec3f(sum.count, sum.gaps * x, 7.0); }'''

[behaviour.divide]
parameters = { a = 0, b = 0 }
wgsl = 'fn steer(me: Agent, p: Parameters) -> vec3f { return vec3f(p.a / p.b, 1.0, 0.0); }'
";

#[test]
fn parameters_sums_limits_and_combinators_give_the_worked_values() {
    let custom = |name: &str, keys: &str| format!("{{ type = 'custom', name = '{name}', {keys} }}");
    let tally = |keys| custom("tally; not an identifier", keys);
    let (silent, slow) = (custom("pull", "gain = 0"), custom("pull", "gain = 0.5"));
    let rows = [
        (custom("pull", ""), [4.0, 1.0]),
        (custom("pull", "gain = 2, wind = [-1, 3], weight = 0.5"), [3.5, 2.5]),
        (custom("pull", "to = [0, -3]"), [0.0, -3.0]),
        (custom("pull", "to = { group = 'nobody' }"), [0.0, 0.0]),
        (custom("pull", "to = [30, 40], weight = 0.5"), [3.0, 4.0]),
        (tally("groups = ['prey']"), [1.0, 1.875]),
        (tally("groups = ['prey'], radius = 3.9"), [0.0, 0.0]),
        (tally("groups = ['prey', 'case 0']"), [2.0, 1.75]),
        (tally(""), [0.0, 0.0]),
        ([tally("groups = ['prey']"), tally("groups = ['case 0']")].join(","), [2.0, 1.75]),
        (format!("{{ type = 'priority', of = [{silent}, {slow}] }}"), [2.0, 0.5]),
        (format!("{{ type = 'states', of = [{{ name = 's', steer = [{slow}] }}] }}"), [2.0, 0.5]),
        (format!("{}, {slow}", custom("divide", "")), [2.0, 0.5]),
        (format!("{}, {slow}", custom("divide", "a = -1")), [2.0, 0.5]),
        (custom("divide", "a = 1e9, b = 1e-25"), [10.0, 0.0]),
    ];
    let mut scene = scene(&(cases(RUNNER, rows.iter().map(|(steer, _)| steer)) + DEFINITIONS));
    let [divide, pull, tally] = Vec::from_iter(scene.behaviour.values_mut()).try_into().unwrap();
    divide.set_twin(|_, p, _| vec3(p.number("a") / p.number("b"), 1.0, 0.0));
    pull.set_twin(|_, p, _| {
        (p.target("to").offset + p.target("to").velocity) * p.number("gain") + p.vector("wind")
    });
    tally.set_twin(|_, _, seen| {
        seen.iter()
            .map(|other| vec3(other.weight, (other.distance - other.radius) / 2.0, 7.0))
            .sum::<Vec3>()
    });
    for mut run in on_both(scene) {
        for (agent, (steer, [x, y])) in run.step(1)[1..].iter().zip(&rows) {
            println!("{steer}");
            assert_near((velocity(agent) - Vec3::X) / 0.1, [*x, *y, 0.0], 1e-3);
        }
    }
}

#[test]
fn one_that_returns_a_steering_turns_the_agent() {
    let mut look = CustomBehaviour::from_wgsl(
        "fn steer(me: Agent, p: Parameters) -> Steering {
            return Steering(vec3f(), 25.0 * angle_to(me, p.way) - 10.0 * me.rotation);
        }",
    )
    .with("way", [1.0, 0.0]);
    look.set_twin(|me, p, _| {
        Steering::new(Vec3::ZERO, 25.0 * me.angle_to(p.vector("way")) - 10.0 * me.rotation)
    });
    let mut scene = scene(&format!(
        "dt = 0.02\n[[group]]\nname = 'a'\nmax_angular_acceleration = 20\n{RUNNER}"
    ));
    scene.behaviour.insert("look".into(), look);
    scene.group[0].steer.push(Behaviour::new(Custom::named("look").with("way", [0.0, -1.0])));
    for mut run in on_both(scene) {
        assert!((run.step(1)[0].rotation + 20.0 * 0.02).abs() < 1e-5);
        let agent = run.step(150)[0];
        assert!((agent.orientation + std::f32::consts::FRAC_PI_2).abs() < 0.01, "{agent:?}");
        assert_near(velocity(&agent), [1.0, 0.0, 0.0], 1e-6);
    }
}

#[test]
fn the_whole_interface_agrees_with_its_twin_in_a_volume_and_in_a_pile_up() {
    let mut all = CustomBehaviour::from_wgsl(
        "alias Sum = vec3f;
        fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum {
            let size = f32(other.id % 3u + other.group) + other.radius + other.distance;
            return sum + (other.offset * size + other.velocity) * other.weight * 0.01;
        }
        fn steer(me: Agent, p: Parameters, sum: Sum) -> Steering {
            let limits = me.max_speed + me.max_acceleration * 0.01 + me.max_rotation * 0.1 + me.max_angular_acceleration * 0.02;
            let body = me.forward * me.radius + me.left * limits + me.up * f32(me.id % 5u + me.group) + me.position * 0.1;
            let linear = reach_velocity(me, sum + body + me.random + unit(p.mark.offset), 1.0);
            return Steering(linear, me.time * 9.0 + me.dt + me.orientation - me.rotation + p.mark.orientation + f32(p.mark.exists));
        }",
    )
    .with("radius", 2.0)
    .with("mark", Target::agent(0));
    all.set_twin(|me, p, neighbours| {
        let sum = neighbours.iter().fold(Vec3::ZERO, |sum, other| {
            let size = (other.id % 3 + other.group) as f32 + other.radius + other.distance;
            sum + (other.offset * size + other.velocity) * other.weight * 0.01
        });
        let limits = me.max_speed
            + me.max_acceleration * 0.01
            + me.max_rotation * 0.1
            + me.max_angular_acceleration * 0.02;
        let body = me.forward * me.radius
            + me.left * limits
            + me.up * (me.id % 5 + me.group) as f32
            + me.position * 0.1;
        let mark = p.target("mark");
        Steering::new(
            me.reach_velocity(sum + body + me.random + unit(mark.offset), 1.0),
            me.time * 9.0 + me.dt + me.orientation - me.rotation
                + mark.orientation
                + f32::from(mark.exists),
        )
    });
    let keys = "count = 200\nradius = [0.1, 0.4]\nsteer = [{ type = 'custom', name = 'all', field_of_view = 4, groups = ['a', 'b'] }]";
    let file = format!(
        "max_candidates = 64\n[world]\nsize = [12, 12, 12]
        [[group]]\nname = 'a'\n{keys}\n[[group]]\nname = 'b'\nmotor = {{ type = 'kinematic' }}\n{keys}
        [behaviour.all]\nparameters = {{ radius = 1 }}\nwgsl = '''alias Sum = f32;
        fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum {{ return sum; }}
        fn steer(me: Agent, p: Parameters, sum: Sum) -> vec3f {{ return vec3f(); }}'''"
    );
    let mut scene = scene(&file);
    scene.behaviour.insert("all".into(), all);
    scene.group[0].spawn = Some(Spawn::new(Disc::new([6.0, 6.0, 6.0], 1.0)));
    let verdict = throng::verify(gpu(), &scene, 10).unwrap();
    assert!(verdict.passed() && verdict.skipped == 0, "{verdict:?}");
    assert!(0 < verdict.capped && verdict.capped < verdict.compared, "{verdict:?}");
}

#[test]
fn verify_skips_groups_with_no_twin_and_fails_a_wrong_twin() {
    let mut scene = scene(
        "[behaviour.drift]\nwgsl = 'fn steer(me: Agent, p: Parameters) -> vec3f { return me.left; }'
        [[group]]\nname = 'a'\ncount = 7\nsteer = [{ type = 'blend', of = [{ type = 'custom', name = 'drift' }] }]
        [[group]]\nname = 'b'\ncount = 5\nsteer = [{ type = 'wander' }]",
    );
    let verdict = throng::verify(gpu(), &scene, 2).unwrap();
    assert_eq!((verdict.passed(), verdict.compared, verdict.skipped), (true, 10, 14));
    assert_eq!(Vec::from_iter(verdict.without_twin), ["drift"]);
    assert!(
        matches!(CpuSimulation::new(&scene), Err(Error::Scene(error)) if error.line() == Some(1))
    );
    let inspection = throng::Simulation::new(gpu(), &scene).unwrap().inspect(0).unwrap().unwrap();
    assert_eq!(inspection.without_twin, ["drift"]);
    assert_eq!(inspection.behaviours[0].children[0].name, "drift");

    scene.behaviour.get_mut("drift").unwrap().set_twin(|me, _, _| me.left * 1.05);
    let verdict = throng::verify(gpu(), &scene, 2).unwrap();
    assert_eq!((verdict.mismatches.len(), verdict.skipped), (14, 0));
}

#[test]
fn the_program_verifies_the_bundled_behaviours_and_says_when_there_is_no_twin() {
    let folder = Folder::new();
    let line = folder.throng("verify custom --steps 1").succeeds();
    assert!(line.contains("ok: ") && !line.contains("skipped"), "{line}");

    let edited = folder.throng("scenes custom").succeeds().replace("0.2 * me.time", "me.time");
    folder.write("edited.toml", edited);
    let ran = folder.throng("verify edited.toml --steps 1");
    assert!(ran.stdout.contains("NOT VERIFIED") && !ran.stdout.contains(" ok"), "{ran:?}");
    ran.fails(1, &["nothing was compared, because there is no Rust twin of `swirl`"]);
    folder.throng("run custom --steps 1 --backend cpu").succeeds();
    folder.throng("run edited.toml --steps 1 --backend cpu").fails(2, &["`swirl`", "no Rust twin"]);
}

#[test]
fn scaling_moves_targets_and_leaves_vectors() {
    let steer = "steer = [{ type = 'custom', name = 'pull', to = [1, 0], wind = [0, 1] }]";
    let spawn = "spawn = { type = 'box', min = [0, 0], max = [0, 0] }";
    let toml =
        format!("dt = 0.1\n[[group]]\nname = 'prey'\ncount = 1\n{spawn}\n{steer}{DEFINITIONS}");
    let agents = Run::gpu(&scene(&toml).scaled(4).unwrap()).step(1);
    assert_near(velocity(&agents[0]) / 0.1, [2.0, 1.0, 0.0], 1e-4);
}
