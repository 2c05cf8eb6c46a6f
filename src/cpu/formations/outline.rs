//! Walks along the outline that a body's centre makes round the walls. Places are measured from the
//! agent. Twin of `shaders/formations/outline.wgsl`, which explains the constants.

use super::*;
use crate::geometry::obstacles::Piece;
use crate::scene::Edges;

const OUTLINE_RADII: f32 = 1.06;
const MIN_CLEARANCE: f32 = 0.05;
const STRIDE_BALL: f32 = 0.96;
const LONGEST_STRIDE: f32 = 64.0;
const MAX_SCOUTED_STRIDES: u32 = 64;
const NO_WAY: f32 = 1e30;

/// A straight part of the outline.
pub(super) struct Stride {
    pub start: Vec3,
    pub end: Vec3,
    normal: Vec3,
}

impl Me<'_> {
    pub(super) fn outline_clearance(&self) -> f32 {
        (OUTLINE_RADII * self.radius).max(MIN_CLEARANCE)
    }

    /// How much of `offset` a ball cannot go from `start`; exactly 0 if the way is clear.
    pub(super) fn blocked_length(&self, start: Vec3, offset: Vec3, radius: f32) -> f32 {
        let (start, direction, length) = (self.position + start, unit(offset), offset.length());
        length - self.cast_ray(Ray { start, direction, length, radius, strict: false }).distance
    }

    pub(super) fn is_past_the_edge(&self, offset: Vec3) -> bool {
        let (space, place) = (&self.plan.space, self.position + offset);
        self.plan.edges() == Edges::Bounce
            && place.clamp(space.origin, space.origin + space.size) != place
    }

    /// The next stride from a place near a wall. `side` is 1 to keep the wall on the left, and −1
    /// to keep it on the right.
    pub(super) fn stride_from(&self, place: Vec3, side: f32) -> Option<Stride> {
        let clearance = self.outline_clearance();
        let (mut nearest, mut least) = (None::<(Piece, Vec3)>, 2.0 * clearance);
        let around = [-least, least].map(Vec3::splat);
        self.obstacles().search(self.position + place, around, &self.search_budget, |piece, _| {
            let surface = piece.closest(Vec3::ZERO, false);
            // Two pieces that share a corner must not be told apart by rounding.
            if surface.distance < least - 1e-3 * clearance {
                (nearest, least) = (Some((piece, surface.normal)), surface.distance);
            }
        });
        let (piece, normal) = nearest?;
        let along = Vec3::Z.cross(normal) * side;
        let others = [piece.a.with_y(piece.b.y), piece.b.with_y(piece.a.y)];
        let corners =
            [piece.a, piece.b].into_iter().chain(others).take(if piece.is_box() { 4 } else { 2 });
        let is_on_face =
            |corner: &Vec3| corner.dot(normal) + least + piece.radius > -0.02 * clearance;
        let face = corners.filter(is_on_face).map(|corner| corner.dot(along)).fold(0.0, f32::max);
        // Past the face, the stride ends before it has strayed an eighth of the clearance. How far
        // varies, or a gap that barely fits could let a member in and never out.
        let past = 0.5 - 0.1 * ((self.step ^ self.step >> 4) & 3) as f32;
        let length = (face + past * (clearance * (clearance + piece.radius)).sqrt())
            .min(LONGEST_STRIDE * clearance);
        let start = place + normal * (clearance - least);
        let clear = length - self.blocked_length(start, along * length, STRIDE_BALL * clearance);
        Some(Stride { start, end: start + along * clear, normal })
    }

    /// The length of the way from `place` to `goal` on one side, as far as scouting shows it.
    fn scout(&self, mut place: Vec3, goal: Vec3, side: f32) -> f32 {
        let (clearance, to_beat) = (self.outline_clearance(), place.distance(goal));
        let (mut first, mut has_turned, mut walked) = (None, false, 0.0);
        for _ in 0..MAX_SCOUTED_STRIDES {
            let Some(Stride { start, end, normal }) = self.stride_from(place, side) else { break };
            let (along, length) = (unit(end - start), start.distance(end));
            let nearest_to =
                |point: Vec3| start + along * (point - start).dot(along).clamp(0.0, length);
            let exit = nearest_to(goal);
            if (goal - exit).dot(normal) > -0.5 * clearance && exit.distance(goal) < to_beat {
                return walked + start.distance(exit) + exit.distance(goal);
            }
            let (first_start, first_normal) = *first.get_or_insert((start, normal));
            let is_back = has_turned
                && normal.dot(first_normal) > 0.5
                && nearest_to(first_start).distance(first_start) < 0.5 * clearance;
            if is_back || self.is_past_the_edge(end) {
                return NO_WAY;
            }
            has_turned |= normal.dot(first_normal) < -0.1;
            (place, walked) = (end, walked + length);
        }
        walked + place.distance(goal)
    }

    /// The side with the shorter way from `place` on a wall to `goal`; 0 if neither has one.
    pub(super) fn better_side(&self, place: Vec3, goal: Vec3) -> f32 {
        let [right, left] = [1.0, -1.0].map(|side| self.scout(place, goal, side));
        if right.min(left) == NO_WAY {
            return 0.0;
        }
        // Equal ways are common, and rounding must not choose between them.
        if left < 0.99 * right { -1.0 } else { 1.0 }
    }
}
