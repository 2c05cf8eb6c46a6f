//! Finding the pieces near a point. Twin of `shaders/obstacles/search.wgsl`.

use super::{Obstacles, Piece, Surface, Traits};
use glam::{IVec3, Vec3};
use std::cell::Cell;

/// The cells and pieces that one agent may still examine in this stage of the step.
#[derive(Debug)]
pub(crate) struct SearchBudget(Cell<i64>);

impl SearchBudget {
    const PER_STAGE: i64 = 8192;

    pub fn for_stage() -> Self {
        Self(Self::PER_STAGE.into())
    }

    pub fn unlimited() -> Self {
        Self(i64::MAX.into())
    }

    /// Takes one unit, and says whether there was one.
    pub fn spend(&self) -> bool {
        self.0.set(self.0.get() - 1);
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.0.get() < 0
    }

    /// Refills the budget for the next stage, and says whether it had run out.
    pub fn refill(&self) -> bool {
        self.0.replace(Self::PER_STAGE) < 0
    }
}

impl Obstacles {
    /// Visits the pieces of each cell that a box touches. The box and the pieces are measured from
    /// `center`, which keeps them precise. A piece comes once for each of its cells.
    pub fn search(
        &self,
        center: Vec3,
        corners: [Vec3; 2],
        budget: &SearchBudget,
        mut visit: impl FnMut(Piece, IVec3),
    ) {
        self.search_with_tops(center, corners, budget, |piece, cell, _| visit(piece, cell));
    }

    /// The same, with the z of each piece's top.
    pub(super) fn search_with_tops(
        &self,
        center: Vec3,
        [low, high]: [Vec3; 2],
        budget: &SearchBudget,
        mut visit: impl FnMut(Piece, IVec3, f32),
    ) {
        let (low, high) = (self.cell_of(center + low), self.cell_of(center + high));
        for z in low.z..=high.z {
            for y in low.y..=high.y {
                for cell in (low.x..=high.x).map(|x| IVec3::new(x, y, z)) {
                    if !budget.spend() {
                        return;
                    }
                    let (numbers, shift) = self.index.listed(cell);
                    for &number in numbers.iter().take_while(|_| budget.spend()) {
                        let traits = self.traits.get(number as usize);
                        if traits.is_none_or(|traits| self.counts(traits)) {
                            let piece = self.pieces[number as usize].shifted(shift - center);
                            visit(piece, cell, traits.unwrap_or(&Traits::PLAIN).top);
                        }
                    }
                }
            }
        }
    }

    #[inline]
    fn cell_of(&self, point: Vec3) -> IVec3 {
        self.index.cell_of(if self.volume { point } else { point.with_z(0.0) })
    }

    /// Visits each piece nearer than `reach` once, measured from `center`.
    pub fn within(
        &self,
        center: Vec3,
        reach: f32,
        budget: &SearchBudget,
        mut visit: impl FnMut(Piece, Surface),
    ) {
        self.search(center, [-reach, reach].map(Vec3::splat), budget, |piece, cell| {
            let surface = piece.closest(Vec3::ZERO, self.volume);
            // Only the cell that holds the piece's nearest point reports the piece.
            let nearest = center - surface.normal * surface.distance.max(0.0);
            // The two wrapped copies of a face right on a seam must not round to different sides of
            // it.
            let off_seam = 3.7e-4 * self.index.cell_size;
            if surface.distance < reach && self.cell_of(nearest + off_seam) == cell {
                visit(piece, surface);
            }
        });
    }

    /// Whether a body here would overlap something solid.
    pub fn blocks(&self, center: Vec3, radius: f32) -> bool {
        self.encloses(center) || (!self.is_empty() && self.is_any_within(center, radius.max(0.0)))
    }

    /// Whether any surface is nearer than `reach`. It stops at the first.
    fn is_any_within(&self, center: Vec3, reach: f32) -> bool {
        // In a wrapping world, further laps hold nothing new.
        let extent = Vec3::splat(reach).min(self.index.period.unwrap_or(Vec3::MAX));
        let budget = SearchBudget::unlimited();
        self.search(center, [-extent, extent], &budget, |piece, _| {
            if piece.closest(Vec3::ZERO, self.volume).distance < reach {
                budget.0.set(-1);
            }
        });
        budget.is_exhausted()
    }

    /// The nearest surface, if one is nearer than `reach`. Its distance is the point's clearance.
    pub fn nearest(&self, center: Vec3, reach: f32, budget: &SearchBudget) -> Option<Surface> {
        let mut nearest: Option<Surface> = None;
        self.search(center, [-reach, reach].map(Vec3::splat), budget, |piece, _| {
            let surface = piece.closest(Vec3::ZERO, self.volume);
            if surface.distance < nearest.map_or(reach, |nearest| nearest.distance) {
                nearest = Some(surface);
            }
        });
        nearest
    }
}
