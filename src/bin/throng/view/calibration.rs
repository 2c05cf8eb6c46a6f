//! Finds how many agents the adapter can step and draw smoothly.

use super::{document::Document, editing, screenshot::canvas};
use crate::failure::Failure;
use std::time::Instant;
use throng::render::{Camera, Renderer};
use throng::{Gpu, Scene, Simulation, wgpu};

const FEWEST: u32 = 2_000;
const MOST: u32 = 1_000_000;
/// Each trial has this many times the agents of the last.
const GROWTH: u32 = 5;
/// Seconds for a step and a picture of freshly spawned agents. A frame at 60 Hz is twice as long,
/// which leaves room for the denser flocks that form later.
const BUDGET: f32 = 0.008;
/// A software adapter spends a good part of a frame on the empty picture, and aims for 30 Hz.
const SOFTWARE_BUDGET: f32 = 0.016;
const FRAMES_IN_A_TRIAL: usize = 4;

/// Gives the scene, at its own density, as many agents as fit in a frame of this size.
pub(super) fn fit(gpu: &Gpu, document: &mut Document, size: [u32; 2]) -> Result<(), Failure> {
    let scene = document.scene()?;
    let budget = if gpu.is_software() { SOFTWARE_BUDGET } else { BUDGET };
    let view =
        canvas(gpu, size, wgpu::TextureFormat::Rgba8UnormSrgb).create_view(&Default::default());
    let agents = search(budget, |agents| frame_seconds(gpu, &scene.scaled(agents)?, &view))?;
    write(&scene.scaled(agents)?, document);
    Ok(())
}

/// Writes the values that scaling changes in the default scene into the document, so that the panel
/// shows and saves the numbers that run.
fn write(scaled: &Scene, document: &mut Document) {
    let size = scaled.world.size.0;
    let size = editing::point(&size[..if scaled.world.is_volume() { 3 } else { 2 }], size[0]);
    for group in &scaled.group {
        let Some(count) = group.count else { continue };
        editing::put(&mut document.toml, &["group", &group.name, "count"], i64::from(count).into());
        editing::put(&mut document.toml, &["group", &group.name, "spawn", "max"], size.clone());
    }
    editing::put(&mut document.toml, &["world", "size"], size);
    document.forget_edits();
}

/// Grows the trials until one is over budget, then interpolates to a whole thousand.
fn search<E>(budget: f32, mut cost: impl FnMut(u32) -> Result<f32, E>) -> Result<u32, E> {
    let (mut agents, mut seconds) = (FEWEST, cost(FEWEST)?);
    while seconds < budget && agents < MOST {
        let more = (agents * GROWTH).min(MOST);
        let longer = cost(more)?;
        if longer > budget {
            let share = (budget - seconds) / (longer - seconds);
            return Ok(agents + (share * (more - agents) as f32) as u32 / 1000 * 1000);
        }
        (agents, seconds) = (more, longer);
    }
    Ok(agents)
}

/// The quickest of a few frames, since the first also compiles shaders.
fn frame_seconds(gpu: &Gpu, scene: &Scene, view: &wgpu::TextureView) -> Result<f32, throng::Error> {
    let mut simulation = Simulation::new(gpu, scene)?;
    let texture = view.texture();
    let mut renderer = Renderer::new(&simulation, texture.format())?;
    let camera = Camera::new(scene, [texture.width(), texture.height()]);
    (0..FRAMES_IN_A_TRIAL).try_fold(f32::INFINITY, |quickest, _| {
        let started = Instant::now();
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        simulation.record(&mut encoder, 1);
        renderer.draw(&mut encoder, &simulation, &camera, view);
        gpu.queue().submit([encoder.finish()]);
        gpu.wait()?;
        Ok(quickest.min(started.elapsed().as_secs_f32()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_of_the_default_scene_is_scaled_as_the_library_scales_it() {
        let mut document = Document::bundled(crate::view::DEFAULT_SCENE, Vec::new()).unwrap();
        let scaled = document.scene().unwrap().scaled(4 * 20_014).unwrap();
        write(&scaled, &mut document);
        let parts = |scene: Scene| (scene.world, scene.group, scene.obstacle);
        assert_eq!(parts(document.scene().unwrap()), parts(scaled));
        assert!(!document.is_tuned());
    }

    #[test]
    fn the_search_finds_what_fits_within_its_bounds() {
        let fitting = |fixed: f32, each: f32| {
            search(0.008, |agents| Ok::<_, ()>(fixed + each * agents as f32)).unwrap()
        };
        assert_eq!(fitting(0.001, 6e-8), 116_000);
        assert_eq!(fitting(0.001, 1e-9), MOST);
        assert_eq!(fitting(0.05, 1e-6), FEWEST);
    }
}
