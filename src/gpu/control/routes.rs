//! Route fields that change while a scene runs. The GPU's solver must be asked when it is done, so
//! those of fixed goals are solved on the CPU, with the same result.

use crate::gpu::Simulation;
use crate::scene::plan::routes::{EDITIONS, Routes, UNSOLVED, WORK_IN_HAND, solve::solved};
use rayon::prelude::*;
use std::sync::Arc;

impl Simulation {
    /// Replaces the fields that differ from the `old`. Returns whether any of the old is gone.
    pub(super) fn renew_fields(&self, old: &Routes) -> bool {
        let Some(new) = &self.plan.routes else { return false };
        let same_links = Arc::ptr_eq(&old.links, &new.links);
        let is_kept = |index: &usize| match (old.fields.get(*index), new.fields.get(*index)) {
            (Some(a), Some(b)) => same_links && (a.body, &a.ends) == (b.body, &b.ends),
            _ => false,
        };
        let backlog = &self.machine.backlog;
        if !(0..new.moving.len()).all(|index| is_kept(&index)) {
            // With no edition, the route stage starts afresh.
            for name in WORK_IN_HAND.into_iter().chain([EDITIONS]) {
                backlog.clear_buffer(self.machine.buffer(name));
            }
        }
        let fixed = (new.moving.len()..new.fields.len()).into_par_iter();
        let stale = fixed.filter(|index| !is_kept(index));
        let fields: Vec<_> = stale.map(|at| (at, solved(new, at as u32, UNSOLVED))).collect();
        let texture = self.machine.resources.textures["route_fields"].texture();
        for (index, words) in fields {
            let first = (index * words.len()) as u64;
            backlog.write_texels(&self.gpu, texture, first, bytemuck::cast_slice(&words));
        }
        !same_links || !(0..old.fields.len()).all(|index| is_kept(&index))
    }
}
