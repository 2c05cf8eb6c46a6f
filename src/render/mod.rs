//! Drawing a simulation straight from its buffers.
//!
//! A [`Renderer`] records into the caller's encoder and texture. An [`Offscreen`] has a texture of
//! its own and returns the pixels.
//!
//! ```
//! use throng::{Gpu, Scene, Simulation, render::Offscreen};
//!
//! let scene = Scene::bundled("flock")?.scaled(500)?;
//! let mut simulation = Simulation::new(&Gpu::new(None)?, &scene)?;
//! let mut offscreen = Offscreen::new(&simulation, [320, 200])?;
//! simulation.step(60)?;
//! assert_eq!(offscreen.picture(&simulation)?.len(), 320 * 200 * 4);
//! # Ok::<(), throng::Error>(())
//! ```

mod attachments;
mod buffer;
mod camera;
mod layers;
mod lens;
mod mark;
mod offscreen;
mod palette;
mod picking;
mod pipeline;
mod renderer;
mod route_overlay;
mod sync;
#[cfg(test)]
mod tests;
mod trails;

pub use camera::Camera;
pub use offscreen::Offscreen;
pub use renderer::Renderer;

/// Every shader that drawing this plan uses.
#[cfg(test)]
pub(crate) fn shaders(plan: &crate::compile::Plan) -> Vec<crate::gpu::codegen::Shader> {
    let has_trails = plan.scene.view.trails > 0.0;
    let layers = layers::of(plan).into_iter().chain(has_trails.then(|| layers::trails::layer(0)));
    let (density, field) = (plan.scene.view.density, plan.scene.view.route_field);
    let layers = layers.chain(density.then(layers::overlays::density));
    let layers = layers.chain(field.then(layers::overlays::route_field));
    let kernels =
        [has_trails.then(|| trails::shader(plan)), field.then(|| route_overlay::shader(plan))];
    layers.map(|layer| layer.shader(plan)).chain(kernels.into_iter().flatten()).collect()
}
