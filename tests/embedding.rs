//! A simulation on the host's device and in the host's encoder.

use crate::scale::plain_gpu;
use crate::support::*;
use glam::Quat;
use throng::{Gpu, Instance, Instances, Scene, Simulation, UpAxis, wgpu};

fn read_instances(gpu: &Gpu, simulation: &Simulation, up: UpAxis) -> Vec<Instance> {
    let instances = Instances::new(simulation, up).unwrap();
    let (size, usage) =
        (instances.buffer().size(), wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
    let copy = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage,
        mapped_at_creation: false,
    });
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    instances.record(&mut encoder, simulation);
    encoder.copy_buffer_to_buffer(instances.buffer(), 0, &copy, 0, None);
    encoder.map_buffer_on_submit(&copy, wgpu::MapMode::Read, .., Result::unwrap);
    gpu.queue().submit([encoder.finish()]);
    gpu.wait().unwrap();
    let bytes = copy.get_mapped_range(..).unwrap();
    let mut read = Vec::from_iter(bytes.as_chunks().0.iter().map(Instance::from_bytes));
    assert_eq!(read.len(), instances.count() as usize);
    read.sort_by_key(|instance| instance.id);
    read
}

#[test]
fn instances_give_each_agents_pose_with_z_or_y_up() {
    let gpu = plain_gpu();
    let toml = "max_agents = 303\n[world]\nsize = [9, 9, 9]\n[[group]]\nname = 'none'\ncount = 0\n[[group]]\nname = 'a'\ncount = 300
        radius = 0.4\nsteer = [{ type = 'wander', rate = 9, radius = 4 }]\nspawn = { type = 'ball', center = [4, 4, 4], radius = 3, speed = 1 }";
    let mut simulation = Simulation::new(&gpu, &scene(toml)).unwrap();
    simulation.step(60).unwrap();
    let y_up = |v: Vec3| vec3(v.x, v.z, -v.y);
    for (up, axes) in [(UpAxis::Z, (|v| v) as fn(Vec3) -> Vec3), (UpAxis::Y, y_up)] {
        let instances = read_instances(&gpu, &simulation, up);
        assert!(
            instances[300..]
                .iter()
                .all(|empty| empty.id == Instance::NOBODY && empty.radius == 0.0)
        );
        for (instance, agent) in instances.iter().zip(simulation.agents().unwrap()) {
            assert_eq!((instance.id, instance.group, instance.radius), (agent.id, 1, 0.4));
            assert_eq!(Vec3::from(instance.position), axes(position(&agent)));
            let turn = Quat::from_array(instance.orientation.map(|part| f32::from(part) / 32767.0));
            assert_near(
                turn.normalize() * Vec3::X,
                axes(velocity(&agent).normalize()).into(),
                1e-3,
            );
        }
    }
}

#[test]
fn agents_and_events_come_back_without_blocking() {
    let (gpu, scene) = (plain_gpu(), Scene::bundled("jumping").unwrap());
    let mut expected = Simulation::new(&gpu, &scene).unwrap();
    let (events, agents) = (expected.step_with_events(400).unwrap(), expected.agents().unwrap());
    let high = *agents.iter().find(|agent| agent.position[2] > 0.1).unwrap();

    let mut simulation = Simulation::new(&gpu, &scene).unwrap();
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    simulation.record(&mut encoder, 400);
    let all = simulation.request_agents(&mut encoder).unwrap();
    let few = simulation.request_agents_by_id(&mut encoder, &[high.id, 9999, 2, 2]).unwrap();
    let none = simulation.request_agents_by_id(&mut encoder, &[]).unwrap();
    let [first, again] = [(); 2].map(|()| simulation.request_events(&mut encoder).unwrap());
    simulation.record(&mut encoder, 5);
    assert!(all.get().unwrap().is_none() && first.get().unwrap().is_none());
    gpu.queue().submit([encoder.finish()]);
    gpu.wait().unwrap();

    assert_eq!(few.get().unwrap().unwrap(), [agents[2], high]);
    assert_eq!([none.get().unwrap(), all.get().unwrap()], [Some(Vec::new()), Some(agents)]);
    assert_eq!([first.get().unwrap(), again.get().unwrap()], [Some(events), Some(Vec::new())]);
    let instances = read_instances(&gpu, &expected, UpAxis::Z);
    assert!(
        instances
            .iter()
            .any(|instance| (instance.id, instance.position) == (high.id, high.position))
    );
}

#[test]
fn counters_and_times_come_back_without_blocking() {
    let mut simulation = Simulation::new(gpu(), &Scene::bundled("doorway").unwrap()).unwrap();
    simulation.step(200).unwrap();
    let mut timed = simulation.submit_timed_step().unwrap();
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    let counting = simulation.request_counters(&mut encoder).unwrap();
    assert_eq!((simulation.steps_done(), counting.get().unwrap()), (201, None));
    gpu().queue().submit([encoder.finish()]);

    let (stages, counters) = loop {
        gpu().poll().unwrap();
        if let (Some(stages), Some(counters)) = (timed.get().unwrap(), counting.get().unwrap()) {
            break (stages, counters);
        }
        std::thread::yield_now();
    };
    assert!(counters == simulation.counters().unwrap() && counters.worst_overlap > 0.0);
    let waited_for = simulation.timed_step().unwrap();
    let outline = |stage: &throng::StageTime| (stage.name, stage.time.is_some());
    assert!(stages.iter().map(outline).eq(waited_for.iter().map(outline)), "{stages:?}");
}
