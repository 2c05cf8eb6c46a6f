//! Reading and writing the route fields that are a part of a simulation's state.

use super::Simulation;
use super::passes::common::route_solver::ROUTE_FIELDS;
use super::passes::routes::{LENGTH_CODES, ROUTE_DELAYS};
use super::runtime::{TEXELS_IN_A_ROW, Texture};
use crate::compile::routes::{Routes, UNSOLVED, stored};
use crate::{Error, agent::State};

/// Each texture that the state holds a part of: its name there, and the number of its texels.
fn stored_textures(routes: &Routes) -> Vec<(&'static str, Texture<u32>, usize)> {
    let words = routes.stored_fields() * routes.field_words();
    let directions = routes.has_stored_state().then_some((stored::DIRECTIONS, ROUTE_FIELDS, words));
    let of_crowds = routes.congestion.into_iter().flat_map(|refresh| {
        let patches = refresh.patches as usize;
        [(stored::LENGTH_CODES, LENGTH_CODES, 4 * words), (stored::DELAYS, ROUTE_DELAYS, patches)]
    });
    directions.into_iter().chain(of_crowds).collect()
}

impl Simulation {
    /// Copies into buffers the entries of `State::shared` that routes keep in textures. Each comes
    /// with its name and the number of its words.
    pub(super) fn copy_route_state(
        &self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Vec<(&'static str, wgpu::Buffer, usize)>, Error> {
        let routes = self.plan.routes.iter().filter(|routes| routes.has_stored_state());
        let textures = routes.flat_map(|routes| stored_textures(routes));
        textures
            .map(|(name, it, count)| Ok((name, self.copy_texels(encoder, it, count)?, count)))
            .collect()
    }

    /// Writes the fields that the state holds. Any other that can change is solved again from its
    /// goal.
    pub(super) fn restore_routes(&self, state: &State) -> Result<(), Error> {
        let Some(routes) = self.plan.routes.as_ref().filter(|it| it.can_change()) else {
            return Ok(());
        };
        for (name, handle, count) in stored_textures(routes) {
            let mut words = state.route_words(name).to_vec();
            words.resize(count, 0);
            let (texture, bytes) = (self.executor.texture(handle), bytemuck::cast_slice(&words));
            self.gpu
                .guarded(|| self.executor.pending.write_texels(&self.gpu, texture, 0, bytes))?;
        }
        self.submit_changes()?;
        self.executor.pending.mark_stale();
        let (held, moving) =
            (routes.stored_directions(state).len() / routes.field_words(), routes.moving.len());
        if (held..moving).any(|field| state.published_goal_node(field) != UNSOLVED) {
            let layout = self.plan.phases.layout_after(state.step);
            self.solve_routes(held..moving, layout, |field| state.published_goal_node(field))?;
        }
        self.solve_routes(held.max(moving)..routes.stored_fields(), 0, |_| UNSOLVED)
    }

    fn copy_texels(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        handle: Texture<u32>,
        count: usize,
    ) -> Result<wgpu::Buffer, Error> {
        let texture = self.executor.texture(handle);
        let rows = (count as u64).div_ceil(TEXELS_IN_A_ROW).max(1);
        let descriptor = wgpu::BufferDescriptor {
            label: Some("route state"),
            size: 4 * TEXELS_IN_A_ROW * rows,
            usage: wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        let buffer = self.gpu.guarded(|| self.gpu.device().create_buffer(&descriptor))?;
        let bytes_per_row = Some(4 * TEXELS_IN_A_ROW as u32);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            wgpu::Extent3d { height: rows as u32, ..texture.size() },
        );
        Ok(buffer)
    }
}
