//! Whether a device can hold a scene.

use super::passes::common::{buffers, sort};
use super::passes::survey::MEMBER_STARTS;
use super::runtime::{Gpu, Program, TEXELS_IN_A_ROW, Usage};
use crate::scene::reading::Diagnostic;
use crate::{Error, compile::Plan};

/// The most bytes in a buffer, and the most entries in a texture.
fn capacity(gpu: &Gpu) -> (u64, u64) {
    let limits = gpu.device().limits();
    let largest = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
    (largest, u64::from(limits.max_texture_dimension_2d) * TEXELS_IN_A_ROW)
}

/// Refuses more agents than the device holds, before any is spawned.
pub(super) fn check_agents_fit(gpu: &Gpu, plan: &Plan) -> Result<(), Error> {
    let (largest, most_texels) = capacity(gpu);
    let widest = buffers::of_agents(plan).map(|(_, bytes)| bytes).into_iter().fold(1, u64::max);
    let most = (largest / widest).min(most_texels / if plan.space.volume { 2 } else { 1 });
    let most = most.min(sort::most_agents(most_texels));
    let name = gpu.device().adapter_info().name;
    if u64::from(plan.census.capacity) > most {
        let cause = format!("{} agents are more than this adapter holds", plan.census.capacity);
        let help = format!("{name} holds at most {most} agents of this scene");
        return Err(plan.too_many(Diagnostic::new(cause).help(help)));
    }
    Ok(())
}

/// Refuses what the device cannot hold, before anything large is allocated.
pub(super) fn check_fit(gpu: &Gpu, plan: &Plan, program: &Program) -> Result<(), Error> {
    check_agents_fit(gpu, plan)?;
    let (limits, (largest, most_texels)) = (gpu.device().limits(), capacity(gpu));
    let name = gpu.device().adapter_info().name;
    if program.texels_of(MEMBER_STARTS).is_some_and(|texels| texels > sort::MAX_CELLS + 1) {
        let cause = "too many groups of this size are searched for their nearest member";
        return Err(plan.explain(Diagnostic::new(cause)));
    }
    if let Some(texture) = program.textures.iter().find(|texture| texture.texels > most_texels) {
        return Err(plan.explain(Diagnostic::new(format!(
            "the scene needs {} entries for its `{}`, and {name} allows {most_texels}",
            texture.texels, texture.name
        ))));
    }
    for buffer in &program.buffers {
        let allowed = if buffer.usage == Usage::Uniform {
            limits.max_uniform_buffer_binding_size
        } else {
            largest
        };
        if buffer.size > allowed {
            return Err(plan.explain(Diagnostic::new(format!(
                "the scene needs {} bytes for its `{}`, and {name} allows {allowed}",
                buffer.size, buffer.name
            ))));
        }
    }
    Ok(())
}
