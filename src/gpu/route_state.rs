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
    /// The entries of `State::shared` that routes keep outside buffers.
    pub(super) fn route_state(&self) -> Result<Vec<(String, Vec<u32>)>, Error> {
        let Some(routes) = self.plan.routes.as_ref().filter(|it| it.has_stored_state()) else {
            return Ok(Vec::new());
        };
        let textures = stored_textures(routes).into_iter();
        let read =
            textures.map(|(name, it, count)| Ok((name.into(), self.read_texels(it, count)?)));
        read.chain([Ok((stored::FINGERPRINT.into(), vec![routes.fingerprint]))]).collect()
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
            self.solve_routes(held..moving, |field| state.published_goal_node(field))?;
        }
        self.solve_routes(held.max(moving)..routes.stored_fields(), |_| UNSOLVED)
    }

    fn read_texels(&self, handle: Texture<u32>, count: usize) -> Result<Vec<u32>, Error> {
        let texture = self.executor.texture(handle);
        let rows = (count as u64).div_ceil(TEXELS_IN_A_ROW).max(1);
        let mut words = self.gpu.download(4 * TEXELS_IN_A_ROW * rows, |encoder, buffer| {
            let bytes_per_row = Some(4 * TEXELS_IN_A_ROW as u32);
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
            encoder.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer, layout },
                wgpu::Extent3d { height: rows as u32, ..texture.size() },
            );
        })?;
        words.truncate(count);
        Ok(words)
    }
}
