//! Measures how dense and how slow the crowd is in each patch.

use crate::compile::routes::Refresh;
use crate::compile::routes::stored::{CROWDING, FULL_TALLY, MAX_DELAY};
use crate::cpu::shared::*;
use crate::geometry::routes::RouteGrid;
use glam::{UVec2, Vec2};

// These are explained in `shaders/routes/crowding.wgsl`.
const FREE_TALLY: u32 = 300;
const TALLY_IN_A_DELAY: u32 = 7;

/// Shares each body's area, times the share of its speed that it lacks, among four patches.
fn tally_crowd(context: &StepContext, grid: &RouteGrid) -> Vec<u32> {
    let (plan, mut tallies) = (context.plan, vec![0_u32; grid.patches() as usize]);
    let side = grid.cell_size * grid.patch_side as f32;
    let counts = UVec2::new(grid.patch_columns, grid.patches() / grid.patch_columns).as_vec2();
    let agents = context.state.agents.iter().enumerate();
    for (index, agent) in agents.filter(|(_, it)| (it.group as usize) < plan.census.own_groups) {
        let limits = plan.limits_of(agent, context.state.memory_of(index));
        let speed = Vec3::from(agent.velocity).length();
        let slowness = (1.0 - speed / limits.max_speed.max(1e-9)).clamp(0.0, 1.0);
        let area = std::f32::consts::PI * limits.radius * limits.radius / (side * side);
        let weight = FULL_TALLY as f32 * slowness * area.min(4.0);
        let from_origin = Vec3::from(agent.position).truncate() - grid.origin;
        let place = (from_origin + 0.5 * grid.cell_size) / side - 0.5;
        for corner in [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE] {
            let at = place.floor() + corner;
            let nearness = 1.0 - (place - at).abs();
            if at.cmpge(Vec2::ZERO).all() && at.cmplt(counts).all() {
                let tally =
                    &mut tallies[at.y as usize * grid.patch_columns as usize + at.x as usize];
                *tally = tally.wrapping_add((weight * nearness.x * nearness.y + 0.5) as u32);
            }
        }
    }
    tallies
}

/// Each patch's new smoothed tally, and its delay.
pub(super) fn smooth_crowding(
    context: &StepContext,
    grid: &RouteGrid,
    refresh: &Refresh,
) -> (Vec<u32>, Vec<u32>) {
    let earlier = context.state.route_words(CROWDING).iter().chain(std::iter::repeat(&0));
    let smoothed = |(tally, earlier): (u32, &u32)| {
        let share = refresh.new_share;
        let smoothed = (tally.min(FULL_TALLY) * share + earlier * (256 - share)) / 256;
        (smoothed, (smoothed.saturating_sub(FREE_TALLY) / TALLY_IN_A_DELAY).min(MAX_DELAY))
    };
    tally_crowd(context, grid).into_iter().zip(earlier).map(smoothed).unzip()
}
