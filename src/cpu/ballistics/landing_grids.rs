//! The grids of landing spots.

use super::*;
use crate::compile::LandingGrid;
use glam::{IVec2, Vec2};

fn landing_cell(plan: &Plan, grid: LandingGrid, point: Vec2) -> IVec2 {
    let share = (point - plan.space.origin.truncate()) * plan.space.inverse_size().truncate();
    (share.fract_gl() * grid.cells.as_vec2()).floor().as_ivec2()
}

fn landing_index(grid: LandingGrid, cell: IVec2) -> usize {
    let inside = cell.rem_euclid(grid.cells);
    grid.first as usize + (inside.y * grid.cells.x + inside.x) as usize
}

/// For each cell, the spot that is reached soonest: x, y and the seconds left.
pub(crate) fn fill_landing_grids(plan: &Plan, state: &State) -> Vec<Option<Vec3>> {
    let weapons = &plan.weapons;
    let mut spots = vec![None; weapons.landing_cells as usize];
    let rank = |spot: Vec3| (16.0 * spot.z).min(1022.0) as u32;
    let has_grids = !spots.is_empty();
    for shot in pool_of(state).iter().take_while(|_| has_grids).filter(|shot| shot.owner != 0) {
        if !(0.0..=weapons.of_groups[shot.owner as usize - 1].lifetime).contains(&shot.landing_time)
        {
            continue;
        }
        let spot =
            shot.landing.extend((shot.landing_time - shot.age as f32 * plan.scene.dt).max(0.0));
        for grid in [weapons.catch_grid, weapons.dodge_grid] {
            let cell = &mut spots[landing_index(grid, landing_cell(plan, grid, shot.landing))];
            if cell.is_none_or(|known| rank(spot) < rank(known)) {
                *cell = Some(spot);
            }
        }
    }
    spots
}

impl Me<'_> {
    /// The offset to each of the grid's spots within `radius`, and the seconds left.
    pub(in crate::cpu) fn spots_within(
        &self,
        grid: LandingGrid,
        radius: f32,
    ) -> impl Iterator<Item = (Vec3, f32)> {
        let cells = grid.cells.as_vec2();
        let each_way = (radius * self.plan.space.inverse_size().truncate() * cells)
            .ceil()
            .min(cells)
            .as_ivec2();
        let first = landing_cell(self.plan, grid, self.position.truncate()) - each_way;
        let span = (2 * each_way + 1).min(grid.cells);
        (0..span.x * span.y).filter_map(move |n| {
            let cell = first + IVec2::new(n % span.x, n / span.x);
            // A scene without weapons has no spots.
            let spot = (*self.context.spots.get(landing_index(grid, cell))?)?;
            let offset = self.offset_to(spot.with_z(self.position.z)).with_z(-self.position.z);
            (offset.length() < radius).then_some((offset, spot.z))
        })
    }
}
