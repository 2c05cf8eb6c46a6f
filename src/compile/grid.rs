//! The shape of the neighbour grid.
//!
//! Cells are about as tall as the usual search and thin along x, so that a row of them is one run
//! of agents that can be clipped to the search circle. The table repeats in every direction: its
//! size is proportional to the number of agents, and an agent however far away still has a cell.

use super::{census::Census, group::GroupPlan};
use crate::geometry::Space;
use glam::{DVec3, UVec3, Vec3};

const CELLS_PER_RADIUS_ALONG_X: f64 = 4.0;
const MIN_CELLS: f64 = 4096.0;
/// Whole cell coordinates stay exact in `f32` up to a few times this.
const MAX_CELLS_ACROSS: f64 = 1e6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub cells: UVec3,
    pub cell_size: Vec3,
    /// The cells across a wrapping world, or zero. Rounding error in cell coordinates grows with
    /// it.
    pub wrap_cells: Vec3,
}

impl Grid {
    /// `None` if nobody looks at neighbours, unless the agents `must_sort` for another reason.
    pub(super) fn new(
        space: &Space,
        census: &Census,
        groups: &[GroupPlan],
        must_sort: bool,
    ) -> Option<Self> {
        let coarse =
            || f64::from(space.size.max_element()) / f64::from(census.capacity.max(1)).sqrt();
        let radius = usual_radius(space, census, groups).or(must_sort.then(coarse))?;
        let agents = f64::from(census.capacity);
        let budget = (2.0 * agents).clamp(MIN_CELLS, f64::from(1 << 24));
        let wraps = space.wraps;
        let size = space.size.as_dvec3();
        let flatten = |cells: DVec3| if space.volume { cells } else { cells.with_z(1.0) };
        let count = |cell: DVec3| flatten((size / cell).floor().max(DVec3::ONE));

        let mut cell = DVec3::splat(radius);
        cell.x /= (budget / count(cell).element_product()).clamp(1.0, CELLS_PER_RADIUS_ALONG_X);
        if wraps {
            cell = cell.max(size / MAX_CELLS_ACROSS);
        }
        let across = count(cell);
        let mut cells = across.min(DVec3::splat(MAX_CELLS_ACROSS));
        // Agents may leave an open world, so its table must not be as small as the world is.
        while !wraps && cells.element_product() < budget / 4.0 {
            cells = flatten((cells * 1.1).ceil());
        }
        while cells.element_product() > budget {
            let longest = (cells * cell * cells.map(|n| f64::from(n > 1.0))).max_position();
            cells[longest] = (cells[longest] * 0.9).floor();
        }
        // The table must repeat a whole number of times across a wrapping world.
        let wrap_cells = if wraps { cells * (across / cells).round() } else { DVec3::ZERO };
        if wraps {
            cell = size / wrap_cells;
        }
        Some(Self {
            cells: cells.as_uvec3(),
            cell_size: flatten(cell).as_vec3(),
            wrap_cells: wrap_cells.as_vec3(),
        })
    }

    pub fn cell_count(&self) -> u32 {
        self.cells.element_product()
    }
}

/// The radius that most agents search, but large enough that the widest search has few rows.
fn usual_radius(space: &Space, census: &Census, groups: &[GroupPlan]) -> Option<f64> {
    let searches = groups
        .iter()
        .zip(&census.counts)
        .flat_map(|(group, count)| [(group.reach, count), (group.avoidance_reach(), count)]);
    let (mut weight, mut log_sum, mut widest) = (0.0, 0.0, 0.0_f64);
    for (reach, &count) in searches.filter(|(reach, _)| *reach > 0.0) {
        let (count, reach) = (f64::from(count.max(1)), f64::from(reach));
        weight += count;
        log_sum += count * reach.ln();
        widest = widest.max(reach);
    }
    let most_rows_each_way = if space.volume { 12.0 } else { 256.0 };
    (weight > 0.0).then(|| (log_sum / weight).exp().max(widest / most_rows_each_way))
}
