//! Tests of drawing that need private items. The rest are in `tests/rendering.rs`.

use super::{Camera, Offscreen, Renderer, attachments, lens::Lens};
use crate::compile::Plan;
use crate::{Gpu, Scene, Simulation};
use std::mem::offset_of;
use wgpu::{TextureFormat, TextureUsages};

const SIZE: [u32; 2] = [64, 64];

fn lone_agent(world: &str, position: &str) -> Scene {
    let group = format!("name = 'a'\nradius = 4\nagents = [{{ position = {position} }}]");
    Scene::parse(&format!("world.size = {world}\n[[group]]\ncolor = '#c08040'\n{group}")).unwrap()
}

#[test]
fn the_lens_is_laid_out_as_in_the_shader() {
    let plan = Plan::new(&lone_agent("[10, 10]", "[5, 5]")).unwrap();
    let module = super::shaders(&plan)[0]
        .shader
        .compile(crate::gpu::codegen::Workarounds::Off)
        .unwrap()
        .module;
    let (_, lens) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some("Lens")).unwrap();
    let naga::TypeInner::Struct { members, span } = &lens.inner else { panic!("not a struct") };
    macro_rules! offsets {
        ($($field:ident)*) => { [$((stringify!($field), offset_of!(Lens, $field))),*] };
    }
    let in_shader =
        members.iter().map(|each| (each.name.as_deref().unwrap(), each.offset as usize));
    let in_rust = offsets!(eye scale right focus_depth up agent_scale forward color_by size encode);
    assert_eq!(in_shader.collect::<Vec<_>>(), in_rust);
    assert_eq!(*span as usize, size_of::<Lens>());
}

#[test]
fn a_removed_agent_is_not_drawn() {
    let gpu = Gpu::new(None).unwrap();
    for scene in [lone_agent("[10, 10]", "[5, 5]"), lone_agent("[10, 10, 10]", "[5, 5, 5]")] {
        let mut simulation = Simulation::new(&gpu, &scene).unwrap();
        let mut offscreen = Offscreen::new(&simulation, SIZE).unwrap();
        let mut is_seen = |simulation: &Simulation| {
            offscreen.picture(simulation).unwrap().chunks(4).any(|pixel| pixel[0] > 100)
        };
        assert!(is_seen(&simulation));
        let mut state = simulation.state().unwrap();
        state.agents[0].id = u32::MAX;
        simulation.restore(&state).unwrap();
        assert!(!is_seen(&simulation));
    }
}

#[test]
fn a_target_that_is_not_srgb_gets_the_same_colours() {
    let (gpu, scene) = (Gpu::new(None).unwrap(), lone_agent("[10, 10]", "[5, 5]"));
    let simulation = Simulation::new(&gpu, &scene).unwrap();
    let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
    let view = attachments::texture(gpu.device(), TextureFormat::Rgba8Unorm, SIZE, 1, usage);
    let mut renderer = Renderer::new(&simulation, TextureFormat::Rgba8Unorm).unwrap();
    let pixels: Vec<[u8; 4]> = (gpu.download(64 * 64 * 4, |encoder, buffer| {
        renderer.draw(encoder, &simulation, &Camera::new(&scene, SIZE), &view);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(256), ..Default::default() };
        let (from, to) = (view.texture(), wgpu::TexelCopyBufferInfo { buffer, layout });
        encoder.copy_texture_to_buffer(from.as_image_copy(), to, from.size());
    }))
    .unwrap();
    assert_eq!(pixels[28 * 64 + 32], [0xc0, 0x80, 0x40, 0xff]);
}

#[test]
fn recorded_steps_leave_the_same_trails_as_steps_that_are_waited_for() {
    let (gpu, scene) = (Gpu::new(None).unwrap(), Scene::bundled("wander").unwrap());
    let [stepped, recorded, without] = [0, 1, 2].map(|way| {
        let mut simulation = Simulation::new(&gpu, &scene).unwrap();
        let mut offscreen = Offscreen::new(&simulation, [256, 256]).unwrap();
        let renderer = &mut offscreen.renderer;
        renderer.set_trails(&simulation, 2.0).unwrap();
        match way {
            0 => renderer.step(&mut simulation, 150),
            1 => gpu.submit(|encoder| renderer.record_steps(encoder, &mut simulation, 150)),
            _ => simulation.step(150),
        }
        .unwrap();
        offscreen.picture(&simulation).unwrap()
    });
    assert!(stepped == recorded && stepped != without);
}
