//! All that submits work. It runs while the renderer is idle, because a surface cannot be resized
//! while another thread submits, and so that a picture shows the steps of its own frame.

use crate::running::{NextStart, Running};
use crate::{Throng, messages::Errors, ties::Ties};
use bevy::prelude::*;
use bevy::render::MainWorld;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use throng::{Error, Gpu, wgpu};

pub fn between_frames(mut main: ResMut<MainWorld>) -> Result {
    Ok(main.run_system_cached(submit)?)
}

fn submit(
    mut throngs: Query<(Entity, &mut Throng)>,
    ties: Ties,
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    mut gpu: Local<Option<Gpu>>,
    mut errors: Errors,
) {
    let gpu = gpu.get_or_insert_with(|| {
        Gpu::from_device(device.wgpu_device().clone(), wgpu::Queue::clone(&queue))
    });
    for (entity, mut throng) in &mut throngs {
        let followed = ties.followed(entity, &mut errors);
        if let Some(running) = &mut throng.running {
            let outcome = submit_frame(gpu, running, &followed);
            errors.check(entity, outcome);
        }
        let Some(NextStart { scene, keeps_agents }) = throng.next_start.take() else { continue };
        let placement = ties.placement(entity, &scene);
        let obstacles = ties.obstacles(entity, &placement, &mut errors);
        let started = Running::new(gpu, scene, &obstacles, placement);
        let Some(mut new) = errors.check(entity, started) else { continue };
        if let Some(old) = throng.running.take().filter(|_| keeps_agents) {
            let moved = old.simulation.snapshot().and_then(|state| new.simulation.resume(&state));
            match moved {
                Ok(()) => new.readings = old.readings,
                Err(cause) => warn!("{entity}: the scene restarts for its new obstacles: {cause}"),
            }
        }
        errors.check(entity, submit_frame(gpu, &mut new, &followed));
        throng.running = Some(new);
    }
}

fn submit_frame(gpu: &Gpu, running: &mut Running, followed: &[u32]) -> Result<(), Error> {
    let next = gpu.device().create_command_encoder(&default());
    let mut encoder = std::mem::replace(&mut running.encoder, next);
    running.instances.record(&mut encoder, &running.simulation);
    let requested = running.readings.request(&mut encoder, &mut running.simulation, followed);
    gpu.queue().submit([encoder.finish()]);
    requested
}
