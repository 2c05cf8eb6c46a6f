//! Named numbers of each agent: where they come from, what they drive, and who can read them.

use crate::{scale::plain_gpu, support::*};
use throng::scene::{Start, custom::Attributes};
use throng::{Instance, Instances, Scene, Simulation, UpAxis, wgpu};

fn column(run: &Run, name: &str) -> Vec<f32> {
    run.0.attributes().unwrap().column(name).unwrap().to_vec()
}

fn mean_and_deviation(values: &[f32]) -> [f32; 2] {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let squares: f32 = values.iter().map(|value| (value - mean).powi(2)).sum();
    [mean, (squares / values.len() as f32).sqrt()]
}

#[test]
fn constants_ranges_and_normal_distributions_have_their_moments_and_are_independent() {
    let toml = "[[group]]\nname = 'a'\ncount = 4000\nmax_speed = { mean = 1.34, deviation = 0.26 }
        motor = { type = 'kinematic' }\nsteer = [{ type = 'seek', target = [1e6, 0] }]
        attributes = { fixed = 7, even = [-2, 4], other = [-2, 4], bell = { mean = 10, deviation = 2 } }
        [[group]]\nname = 'plain'\ncount = 1";
    for mut run in both(toml) {
        let speeds = Vec::from_iter(run.step(1).iter().map(|agent| velocity(agent).length()));
        let [fixed, even, other, bell] =
            ["fixed", "even", "other", "bell"].map(|it| column(&run, it));
        assert_eq!((&fixed[..4000], fixed[4000]), (&[7.0; 4000][..], 0.0));
        let expected =
            [(&even, [1.0, 3.0_f32.sqrt()]), (&bell, [10.0, 2.0]), (&speeds, [1.34, 0.26])];
        for (values, [mean, deviation]) in expected {
            let found = mean_and_deviation(&values[..4000]);
            assert_near(vec3(found[0], found[1], 0.0), [mean, deviation, 0.0], 0.06 * deviation);
        }
        let within_one = bell.iter().filter(|&&value| (value - 10.0).abs() < 2.0).count();
        assert!((2620..2850).contains(&within_one), "68.3% of 4000 is not {within_one}");
        let covariance: f32 = even.iter().zip(&other).map(|(a, b)| (a - 1.0) * (b - 1.0)).sum();
        assert!((covariance / 4000.0).abs() < 0.2);
    }
}

const FROM_FILE: &str = "[[group]]\nname = 'a'\nspawn = { type = 'file', path = 'a.csv' }
    attributes = { health = 50, rank = { column = 'grade' } }";

#[test]
fn a_spawn_file_gives_columns_and_a_blank_falls_back_to_the_group() {
    let file = b"x,y,health,grade\n1,1,80,3\n2,2,,4.5\n";
    for run in on_both(scene_with(FROM_FILE, &[("a.csv", file)]).unwrap()) {
        assert_eq!([column(&run, "health"), column(&run, "rank")], [[80.0, 50.0], [3.0, 4.5]]);
    }
    for (file, phrase) in [
        ("x,y,health\n1,1,80\n", "grade"),
        ("x,y,grade\n1,1,2\n2,2,nan\n", "a.csv:3: column `grade`"),
        ("x,y,grade\n1,1,\n", "a.csv:2: column `grade`"),
        ("x,y,grade,health\n1,1,2,1e30\n", "a.csv:2: `health`"),
    ] {
        assert_refused(scene_with(FROM_FILE, &[("a.csv", file.as_bytes())]), phrase);
    }
}

#[test]
fn limits_weights_and_waits_come_from_attributes_and_follow_the_host() {
    let toml = "dt = 0.1
        [[group]]\nname = 'paced'\nattributes = { a = 1 }\nmax_speed = { attribute = 'a', scale = 2 }
        agents = [{ position = [0, 0] }, { position = [0, 9], attributes = { a = 1.5 } }]
        motor = { type = 'kinematic' }\nsteer = [{ type = 'velocity_match', velocity = [99, 0] }]
        [[group]]\nname = 'weighed'\nattributes = { a = 0.25 }\nagents = [{ position = [0, 0] }]
        steer = [{ type = 'seek', target = [99, 0], weight = { attribute = 'a' } }]
        [[group]]\nname = 'waiting'\nattributes = { a = 0.5 }\nagents = [{ position = [0, 0] }]
        steer = [{ type = 'states', of = [
            { name = 'first', transitions = [{ type = 'after', seconds = { attribute = 'a' }, to = 'second' }] },
            { name = 'second' }] }]";
    for mut run in both(toml) {
        let speeds =
            |agents: Vec<throng::Agent>| Vec3::from([0, 1, 2].map(|id| agents[id].velocity[0]));
        assert_near(speeds(run.step(1)), [2.0, 3.0, 0.25], 1e-5);
        run.0.set_attribute("a", &[(0, 0.1), (1, -4.0), (2, 0.5)]).unwrap();
        assert_near(speeds(run.step(1)), [0.2, 0.0, 0.75], 1e-5);
        let state_after = |run: &mut Run, steps| {
            run.step(steps);
            run.0.attributes().unwrap().state(3).map(str::to_owned)
        };
        assert_eq!(state_after(&mut run, 2).as_deref(), Some("first"));
        assert_eq!(state_after(&mut run, 2).as_deref(), Some("second"));
        assert_eq!(run.0.attributes().unwrap().state(0), None);
    }
}

const TURNOVER: &str = "dt = 0.1\nmax_agents = 400\nworld = { size = [20, 20], edges = 'wrap' }
    source = [{ group = 'a', rate = 20, spawn = { type = 'disc', center = [5, 5], radius = 3 } }]
    sink = [{ type = 'box', min = [12, 0], max = [14, 8] }]
    [[group]]\nname = 'a'\ncount = 200\nattributes = { tag = [0, 1e6], b = 2, c = 3, d = 4, z2 = [0, 1] }
    steer = [{ type = 'separation', radius = 1 }, { type = 'velocity_match', velocity = [2, 1] }]";

#[test]
fn attributes_follow_their_agent_through_sorting_sources_removal_and_resuming() {
    for mut run in both(TURNOVER) {
        let mut known = std::collections::BTreeMap::new();
        let mut given = Start::new([3.0, 15.0]);
        given.attributes.insert("tag".into(), -5.0);
        let spawned = run.0.spawn("a", &[given]).unwrap().start;
        known.insert(spawned, -5.0);
        for _ in 0..12 {
            run.step(5);
            let (table, snapshot) = (run.0.attributes().unwrap(), run.0.snapshot().unwrap());
            for (&id, &tag) in table.ids().iter().zip(table.column("tag").unwrap()) {
                assert_eq!((*known.entry(id).or_insert(tag), table.get(id, "d")), (tag, Some(4.0)));
            }
            run.step(3);
            run.resume(&snapshot);
        }
        let table = run.0.attributes().unwrap();
        assert!(known.len() > 300 && table.ids().len() < known.len() - 20);
        assert_eq!(table.get(spawned, "tag"), Some(-5.0));
    }
    assert_verified(&scene(TURNOVER), 30);
}

#[test]
fn a_host_reads_attributes_without_blocking_and_beside_its_instances() {
    let gpu = plain_gpu();
    let mut simulation = Simulation::new(&gpu, &scene(TURNOVER)).unwrap();
    let instances = Instances::new(&simulation, UpAxis::Z).unwrap();
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    simulation.record(&mut encoder, 3);
    simulation.set_attribute("c", &[(7, 99.0)]).unwrap();
    simulation.record(&mut encoder, 2);
    let few = simulation.request_attributes_by_id(&mut encoder, &[7, 9999, 2]).unwrap();
    let all = simulation.request_attributes(&mut encoder).unwrap();
    instances.record(&mut encoder, &simulation);
    let copies = [instances.buffer(), instances.attributes()].map(|buffer| {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let descriptor = wgpu::BufferDescriptor {
            label: None,
            size: buffer.size(),
            usage,
            mapped_at_creation: false,
        };
        let copy = gpu.device().create_buffer(&descriptor);
        encoder.copy_buffer_to_buffer(buffer, 0, &copy, 0, None);
        encoder.map_buffer_on_submit(&copy, wgpu::MapMode::Read, .., Result::unwrap);
        copy
    });
    assert!(few.get().unwrap().is_none());
    gpu.queue().submit([encoder.finish()]);
    gpu.wait().unwrap();

    let [few, all] = [few, all].map(|pending| pending.get().unwrap().unwrap());
    assert_eq!((few.ids(), few.column("c").unwrap()), (&[2, 7][..], &[3.0, 99.0][..]));
    assert_eq!(all.names(), ["b", "c", "d", "tag", "z2"]);
    let [poses, values] = copies.each_ref().map(|copy| copy.get_mapped_range(..).unwrap());
    let poses = poses.as_chunks().0.iter().map(Instance::from_bytes);
    let rows = poses.zip(values.chunks(4 * 5)).filter(|(pose, _)| pose.id != Instance::NOBODY);
    let mut count = 0;
    for (pose, row) in rows {
        let found = row.as_chunks().0.iter().map(|&bytes| Some(f32::from_le_bytes(bytes)));
        assert!(found.eq(all.names().iter().map(|name| all.get(pose.id, name))));
        count += 1;
    }
    assert_eq!(count, all.ids().len());
    let inspected = throng::Simulate::inspect(&simulation, 7).unwrap().unwrap();
    assert_eq!(inspected.attributes[1], ("c".to_owned(), 99.0));
}

#[test]
fn a_custom_behaviour_reads_what_its_neighbours_had_before_the_step() {
    let mut scene = scene(
        "[behaviour.mix]\nparameters = { radius = 1.5 }\nwgsl = '''alias Sum = f32;
        fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum { return sum + other.attributes.heat - me.attributes.heat; }
        fn update(me: Agent, p: Parameters, sum: Sum) -> Attributes { var next = me.attributes; next.heat += 0.25 * sum; return next; }'''
        [[group]]\nname = 'a'\nattributes = { heat = 0 }\nsteer = [{ type = 'custom', name = 'mix' }]
        agents = [{ position = [1, 1], attributes = { heat = 64 } }, { position = [2, 1] }, { position = [3, 1] }]",
    );
    scene.behaviour.get_mut("mix").unwrap().set_update_twin(|me, p, others| -> Attributes {
        let (mut next, heat) = (me.attributes, p.attribute("heat"));
        next[heat] += 0.25 * others.iter().map(|it| it.attributes[heat] - next[heat]).sum::<f32>();
        next
    });
    for mut run in on_both(scene) {
        for expected in [[48.0, 16.0, 0.0], [40.0, 20.0, 4.0]] {
            run.step(1);
            assert_eq!(column(&run, "heat"), expected);
        }
    }
}

#[test]
fn a_custom_behaviour_cannot_store_what_is_not_finite() {
    let toml = "[behaviour.spoil]\nwgsl = '''fn update(me: Agent, p: Parameters) -> Attributes {
        return Attributes(1.0 / me.attributes.c, me.attributes.b * 1e20, me.attributes.c); }'''
        [[group]]\nname = 'a'\ncount = 1\nattributes = { a = 5, b = 2, c = 0 }
        steer = [{ type = 'custom', name = 'spoil' }]";
    let mut run = Run::gpu(&scene(toml));
    run.step(1);
    assert_eq!([column(&run, "a"), column(&run, "b")], [[5.0], [1e9]]);
}

#[test]
fn bad_names_and_values_are_refused_with_place_and_cause() {
    let group = |keys: &str| format!("[[group]]\nname = 'a'\ncount = 1\n{keys}");
    let with = |keys: &str| group(&format!("attributes = {{ health = 1 }}\n{keys}"));
    let states = "steer = [{ type = 'states', of = [{ name = 's', transitions = [
        { type = 'attribute', name = 'helth', at_most = 0, to = 's' }] }] }]";
    for (keys, place) in [
        ("max_speed = { attribute = 'helth' }", "max_speed.attribute"),
        ("remove_when = { attribute = 'helth', at_most = 0 }", "remove_when.attribute"),
        ("steer = [{ type = 'wander', weight = { attribute = 'helth' } }]", "weight.attribute"),
        ("weapon = { target = [1, 1], muzzle_speed = 9, damage = { helth = 1 } }", "damage.helth"),
        (states, "transitions.0.name"),
        ("[view]\ncolor_by = { attribute = 'helth' }", "color_by.attribute"),
    ] {
        refused(&with(keys), &["unknown attribute `helth`", "`health`", place]);
    }
    let many = Vec::from_iter((0..17).map(|index| format!("a{index:02} = 1"))).join(", ");
    refused(&group(&format!("attributes = {{ {many} }}")), &["at most 16 attributes", "a16"]);
    for value in ["nan", "inf", "[0, inf]", "{ mean = 1, deviation = nan }"] {
        refused(
            &group(&format!("attributes = {{ health = {value} }}")),
            &["attributes.health", "finite"],
        );
    }
    for name in
        ["=cmd()", "+a", "-a", "@a", "a,b", "a: f32, } fn x() {", "fn", "x", "state", "", "é"]
    {
        refused(&group(&format!("attributes = {{ '{name}' = 1 }}")), &["cannot be named"]);
    }
    for mut run in both(&with("")) {
        for (name, value, cause) in
            [("helth", 1.0, "unknown attribute"), ("health", f32::NAN, "NaN")]
        {
            let error = run.0.set_attribute(name, &[(0, value)]).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}

#[test]
fn output_has_a_column_for_each_attribute_and_a_state_that_is_no_formula() {
    let folder = Folder::new();
    folder.write(
        "a.toml",
        "[[group]]\nname = 'a'\nagents = [{ position = [1, 2] }]\nattributes = { health = 100, mood = -0.5 }
        steer = [{ type = 'states', of = [{ name = '=1+1' }] }]",
    );
    let table = folder.throng("run a.toml --steps 1 --attributes --out - --backend cpu").succeeds();
    let lines = Vec::from_iter(table.lines());
    assert!(lines[0].ends_with(",rotation,health,mood,state"), "{table}");
    assert!(lines.last().unwrap().ends_with(",100.0,-0.5,'=1+1"), "{table}");
    assert!(
        !folder.throng("run a.toml --steps 1 --out - --backend cpu").succeeds().contains("health")
    );
}

#[test]
fn eight_attributes_add_at_most_80_bytes_to_an_agent() {
    let bytes = |name: &str, count: u32, attributes: &str| {
        let mut scene = Scene::bundled(name).unwrap().scaled(count).unwrap();
        scene.set(&format!("group.0.attributes={{ {attributes} }}")).unwrap();
        Run::gpu(&scene).0.gpu_bytes().unwrap()
    };
    let eight = "a = 1, b = 1, c = 1, d = 1, e = 1, f = 1, g = 1, h = 1";
    for name in ["flock", "crowd"] {
        let added = bytes(name, 10_000, eight) - bytes(name, 10_000, "");
        assert!((32 * 10_000..=80 * 10_000).contains(&added), "{added} for {name}");
    }
}
