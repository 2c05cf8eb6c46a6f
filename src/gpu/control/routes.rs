//! Route fields that change while a scene runs. The host would have to wait for the GPU's solver to
//! learn when it is done, so the fields of fixed goals are solved on the CPU, with the same result.

use crate::compile::routes::{Routes, UNSOLVED};
use crate::gpu::Simulation;
use crate::gpu::passes::routes::{
    GOAL_NODES, LENGTH_CODES, MOVING_LENGTHS, MOVING_MARKS, ROUTE_CROWDING, ROUTE_DELAYS,
    ROUTE_TURN,
};
use rayon::prelude::*;

impl Simulation {
    /// Replaces the fields that differ from those of `old`. Returns whether any old field is gone.
    pub(super) fn update_route_fields(&self, old: &Routes) -> bool {
        let Some(new) = &self.plan.routes else { return false };
        let (same_links, is_kept) = (new.has_links_of(old), |index: &usize| new.keeps(old, *index));
        let pending = &self.executor.pending;
        if new.can_change() && !new.keeps_work_of(old) {
            // With no goal node, the routes stage starts afresh.
            for handle in [MOVING_LENGTHS.untyped(), MOVING_MARKS.untyped(), GOAL_NODES.untyped()] {
                pending.clear_buffer(self.executor.buffer(handle));
            }
            new.congestion.inspect(|_| pending.clear_buffer(self.executor.buffer(ROUTE_TURN)));
        }
        let clear = |handle, first: usize, count: usize| {
            let texture = self.executor.texture(handle);
            pending.write_texels(&self.gpu, texture, first as u64, &vec![0; 4 * count]);
        };
        if let Some(refresh) = new.congestion.filter(|_| !same_links) {
            pending.clear_buffer(self.executor.buffer(ROUTE_CROWDING));
            clear(ROUTE_DELAYS, 0, refresh.patches as usize);
        }
        let fixed = (new.moving.len()..new.fields.len()).into_par_iter();
        let stale = fixed.filter(|index| !is_kept(index));
        let fields: Vec<_> = stale.map(|at| (at, new.directions(at as u32, UNSOLVED, 0))).collect();
        for (index, words) in fields {
            self.write_route_field(index, &words);
            // The new field knows no crowds until its turn comes.
            new.congestion
                .inspect(|_| clear(LENGTH_CODES, 4 * index * words.len(), 4 * words.len()));
        }
        !new.keeps_all_of(old)
    }
}
