//! Keeping a renderer in step with the live changes to its simulation.

use super::{buffer::buffer, renderer::Renderer};
use super::{layers, palette, pipeline::Pipeline};
use crate::Simulation;

impl Renderer {
    /// Records the simulation's waiting changes, and takes up its present plan. A pipeline is built
    /// only for a kind of thing that was not in the picture before.
    pub(super) fn follow(&mut self, encoder: &mut wgpu::CommandEncoder, simulation: &Simulation) {
        simulation.executor.pending.record(encoder);
        if self.revision == simulation.control.revision {
            return;
        }
        self.revision = simulation.control.revision;
        let plan = &simulation.plan;
        let colors = palette::colors(&plan.scene);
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

        // What the host has chosen stands until the scene's own choice changes.
        let (was, view) =
            (std::mem::replace(&mut self.view, plan.scene.view.clone()), &plan.scene.view);
        if view.color_by != was.color_by {
            self.color_by = view.color_by;
        }
        self.density.iter_mut().for_each(|density| density.rebind(simulation, &own));
        self.route_field.take_if(|shown| !shown.follow(simulation, &own));
        if view.density != was.density {
            drop(self.set_density(simulation, view.density));
        }
        if view.route_field != was.route_field {
            drop(self.set_route_field(simulation, view.route_field.then_some(0)));
        }
        let seconds = (view.trails != was.trails).then_some(view.trails);
        match (&mut self.trails, seconds) {
            (Some(trails), _) if seconds != Some(0.0) => trails.retime(seconds, plan.scene.dt),
            (_, Some(seconds)) => drop(self.set_trails(simulation, seconds)),
            _ => {}
        }
    }
}
