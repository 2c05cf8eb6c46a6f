//! A device that is lost or full gives errors, whoever owns it.

use crate::support::*;
use throng::formats::Map;
use throng::render::{Offscreen, Renderer};
use throng::scene::Start;
use throng::{Error, Gpu, Instances, Router, Simulation, UpAxis, wgpu};

const BUSY: &str = "max_agents = 9\nview.trails = 1\nmarker.m = [1, 1]
[[obstacle]]\ntype = 'wall'\npoints = [[20, 5], [20, 30]]
[[group]]\nname = 'a'\nagents = [{ position = [10, 10], goal = [10, 20] }]
steer = [{ type = 'navigate', target = 'goal' }, { type = 'flee', target = { marker = 'm' } }]";

/// With wgpu's own error handler, which panics.
fn hosts_gpu() -> Gpu {
    let instance = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let adapter = Gpu::choose(Gpu::adapters(&wgpu::Instance::new(instance)), None).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    Gpu::from_device(device, queue)
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T, Error>, phrase: &str) {
    match outcome {
        Err(Error::Device(cause)) => assert!(cause.contains(phrase), "{cause}"),
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("it succeeded"),
    }
}

#[test]
fn every_entry_point_reports_a_lost_device() {
    let (scene, folder) = (scene(BUSY), Folder::new());
    folder.write("open.map", map_text(&["..", ".."]));
    let map = Map::read(folder.path("open.map")).unwrap();
    for gpu in [Gpu::new(None).unwrap(), hosts_gpu()] {
        let encoder = || gpu.device().create_command_encoder(&Default::default());
        let mut simulation = Simulation::new(&gpu, &scene).unwrap();
        let mut offscreen = Offscreen::new(&simulation, [8, 8]).unwrap();
        let mut router = Router::new(&gpu, &map, 1).unwrap();
        let instances = Instances::new(&simulation, UpAxis::Z).unwrap();
        let (snapshot, agents) = (simulation.snapshot().unwrap(), simulation.agents().unwrap());
        let mut begun = encoder();
        let pending = simulation.request_agents(&mut begun).unwrap();
        simulation.set_marker("m", [2.0, 2.0, 0.0]).unwrap();
        gpu.device().destroy();

        // The second pass follows a poll, in which wgpu frees what the device had.
        for _ in 0..2 {
            let lost = "the device was lost";
            assert_fails(pending.get(), lost);
            assert_fails(gpu.wait(), lost);
            assert_fails(simulation.step(1), lost);
            assert_fails(simulation.step_with_events(1), lost);
            assert_fails(simulation.timed_step(), lost);
            assert_fails(simulation.agents(), lost);
            assert_fails(simulation.counters(), lost);
            assert_fails(simulation.take_events(), lost);
            assert_fails(simulation.inspect(0), lost);
            assert_fails(simulation.snapshot(), lost);
            assert_fails(simulation.resume(&snapshot), lost);
            assert_fails(simulation.set("dt=0.1"), lost);
            assert_fails(simulation.update(&scene), lost);
            assert_fails(simulation.set_marker("m", [3.0, 3.0, 0.0]), lost);
            assert_fails(simulation.set_goals(&[(0, [30.0, 12.0, 0.0])]), lost);
            assert_fails(simulation.set_agents(&agents), lost);
            assert_fails(simulation.spawn("a", &[Start::new([5.0, 5.0])]), lost);
            assert_fails(simulation.remove(&[0]), lost);
            assert_fails(simulation.request_agents(&mut encoder()), lost);
            assert_fails(simulation.request_agents_by_id(&mut encoder(), &[0]), lost);
            assert_fails(simulation.request_events(&mut encoder()), lost);
            assert_fails(offscreen.picture(&simulation), lost);
            assert_fails(offscreen.camera.pick(&simulation, [1.0; 2], [8; 2], 1.0), lost);
            assert_fails(offscreen.renderer.step(&mut simulation, 1), lost);
            assert_fails(offscreen.renderer.set_trails(&simulation, 2.0), lost);
            assert_fails(offscreen.renderer.set_density(&simulation, true), lost);
            assert_fails(offscreen.renderer.set_route_field(&simulation, Some(0)), lost);
            assert_fails(router.lengths(&[[[0, 0], [1, 1]]]), lost);
            assert_fails(Simulation::new(&gpu, &scene), lost);
            assert_fails(Router::new(&gpu, &map, 1), lost);
            assert_fails(Instances::new(&simulation, UpAxis::Z), lost);
            assert_fails(Offscreen::new(&simulation, [8, 8]), lost);
            assert_fails(Renderer::new(&simulation, wgpu::TextureFormat::Rgba8Unorm), lost);
            assert_fails(throng::verify(&gpu, &scene, 1), lost);

            // These calls return nothing, and must not panic.
            let mut encoder = encoder();
            simulation.record(&mut encoder, 2);
            instances.record(&mut encoder, &simulation);
            gpu.queue().submit([encoder.finish()]);
            let _ = gpu.device().poll(wgpu::PollType::Poll);
        }
    }
}

#[test]
fn losing_the_device_ends_a_run_that_is_under_way() {
    let gpu = hosts_gpu();
    let mut simulation = Simulation::new(&gpu, &scene("[[group]]\nname = 'a'\ncount = 9")).unwrap();
    simulation.step(1).unwrap();
    let running = std::thread::spawn(move || simulation.step(u64::MAX / 2));
    std::thread::sleep(std::time::Duration::from_millis(50));
    gpu.device().destroy();
    assert_fails(running.join().unwrap(), "the device was lost");
}

/// A software driver's memory is the process's, so the test runs itself again with little of that.
#[test]
#[cfg(target_os = "linux")]
fn a_full_device_gives_errors_and_works_again_once_there_is_room() {
    const IS_CONFINED: &str = "THRONG_TEST_IS_CONFINED";
    if std::env::var_os(IS_CONFINED).is_none() {
        if !gpu().is_software() {
            return eprintln!("not run: it would fill the memory of a real GPU");
        }
        let mut again = std::process::Command::new("sh");
        again.args(["-c", "ulimit -v 6000000 && exec \"$0\" a_full_device_gives_errors"]);
        let again = again.arg(std::env::current_exe().unwrap()).env(IS_CONFINED, "1");
        let ran = Ran::from(again.env("RAYON_NUM_THREADS", "2").env("LP_NUM_THREADS", "2"));
        return assert!(ran.stdout.contains("1 passed"), "{ran:?}");
    }
    let gpu = hosts_gpu();
    let small = scene("world.size = [9, 9, 9]\n[[group]]\nname = 'a'\ncount = 9");
    let large = scene("max_events = 5000000\n[[group]]\nname = 'a'\ncount = 9\ngoal = [1, 1]");
    let mut simulation = Simulation::new(&gpu, &small).unwrap();
    let mut offscreen = Offscreen::new(&simulation, [4096; 2]).unwrap();
    simulation.step(1).unwrap();

    // Reserve memory for the host's own needs, then fill the rest with untouched buffers.
    let reserve = std::hint::black_box(Vec::<u8>::with_capacity(48 << 20));
    let ballast = std::iter::from_fn(|| {
        let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 32 << 20,
            usage: wgpu::BufferUsages::STORAGE,
            mapped_at_creation: false,
        });
        pollster::block_on(scope.pop()).is_none().then_some(buffer)
    });
    let ballast = Vec::from_iter(ballast.take(1000));
    drop(reserve);

    assert_fails(Offscreen::new(&simulation, [8192; 2]), "out of memory");
    assert_fails(offscreen.picture(&simulation), "out of memory");
    assert!(Simulation::new(&gpu, &large).unwrap_err().to_string().contains("memory"));
    drop(ballast);
    simulation.step(1).unwrap();
    assert_eq!(simulation.agents().unwrap().len(), 9);
    assert_eq!(offscreen.picture(&simulation).unwrap().len(), 4 * 4096 * 4096);
}
