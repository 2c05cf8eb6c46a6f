//! Updating a renderer after live changes to its simulation.

use super::{buffer::buffer, layers, palette, pipeline::Pipeline, renderer::Renderer};
use crate::Simulation;

impl Renderer {
    /// Records the simulation's pending changes, and updates the layers to its current plan. A
    /// pipeline is built only for a kind of layer that was not in the picture before.
    pub(super) fn sync(&mut self, encoder: &mut wgpu::CommandEncoder, simulation: &Simulation) {
        simulation.executor.pending.record(encoder);
        if self.revision == simulation.control.revision {
            return;
        }
        self.revision = simulation.control.revision;
        let plan = &simulation.plan;
        let colors = palette::colors(plan);
        let staged =
            buffer(simulation, bytemuck::cast_slice(&colors), wgpu::BufferUsages::COPY_SRC);
        encoder.copy_buffer_to_buffer(&staged, 0, &self.palette, 0, None);

        let own = [("lens", &self.lens), ("palette", &self.palette)];
        let mut old = std::mem::take(&mut self.pipelines);
        for layer in layers::of(plan) {
            let pipeline = match old.iter().position(|pipeline| pipeline.can_draw(&layer)) {
                Some(index) => Ok(old.remove(index).refilled(simulation, layer)),
                None => Pipeline::new(simulation, layer, self.target, &own),
            };
            // Drawing cannot fail, so a layer that the device refuses is left out.
            self.pipelines.extend(pipeline);
        }

        // A setting that the host made is kept until the same key of the scene's `view` changes.
        let (previous, view) =
            (std::mem::replace(&mut self.view, plan.scene.view.clone()), &plan.scene.view);
        if view.color_by != previous.color_by {
            self.color_by = view.color_by;
        }
        self.density.iter_mut().for_each(|density| density.rebind(simulation, &own));
        self.route_field.take_if(|shown| !shown.sync(simulation, &own));
        if view.density != previous.density {
            drop(self.set_density(simulation, view.density));
        }
        if view.route_field != previous.route_field {
            drop(self.set_route_field(simulation, view.route_field.then_some(0)));
        }
        let seconds = (view.trails != previous.trails).then_some(view.trails);
        match (&mut self.trails, seconds) {
            (Some(trails), _) if seconds != Some(0.0) => trails.retime(seconds, plan.scene.dt),
            (_, Some(seconds)) => drop(self.set_trails(simulation, seconds)),
            _ => {}
        }
    }
}
