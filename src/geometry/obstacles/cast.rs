//! How far a ball can go in a straight line. Twin of `shaders/obstacles/cast.wgsl`.

use super::{Obstacles, Piece, SearchBudget};
use glam::Vec3;

const MAX_ADVANCES: u32 = 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub start: Vec3,
    pub direction: Vec3,
    pub length: f32,
    pub radius: f32,
    /// Whether a surface that the ball is already too near counts even when it is not approached.
    pub strict: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hit {
    /// How far the way is clear.
    pub distance: f32,
    /// Absent if the whole way is clear, or the search was cut short.
    pub normal: Option<Vec3>,
    /// How far out along the normal the ball must move to be a skin's width from the surface again.
    pub lift: f32,
}

impl Obstacles {
    /// A convex piece lies wholly behind the plane at its nearest point, so the ball can always
    /// advance to that plane. The ball stops a skin's width away, but may pass at half that width,
    /// which lets it slide. A body may overhang a ledge, and is not moved back from it.
    fn cast_at_piece(
        &self,
        ray: Ray,
        piece: Piece,
        is_ledge: bool,
        skin: f32,
        best: Hit,
        budget: &SearchBudget,
    ) -> Hit {
        let (mut travelled, mut advances) = (0.0, 1);
        while travelled < best.distance {
            let surface = piece.closest(ray.direction * travelled, self.volume);
            let (gap, closing) =
                (surface.distance - ray.radius, -surface.normal.dot(ray.direction));
            let passes = gap - closing * (ray.length - travelled) >= 0.5 * skin;
            if passes || ((is_ledge || !ray.strict) && closing <= 1e-4) {
                break;
            }
            if gap <= 1.25 * skin || advances == MAX_ADVANCES || !budget.spend() {
                let is_lifted = gap < 0.75 * skin && !(is_ledge && gap < 0.0);
                let lift = if is_lifted { skin - gap } else { 0.0 };
                return Hit { distance: travelled, normal: Some(surface.normal), lift };
            }
            travelled += (gap - skin) / closing;
            advances += 1;
        }
        best
    }

    pub fn cast_ray(&self, ray: Ray, budget: &SearchBudget) -> Hit {
        self.cast(ray, budget, |piece, top, skin, best| {
            self.cast_at_piece(ray, piece, top < 0.0, skin, best, budget)
        })
    }

    /// Whether a point can go `offset` from `start`, or to a surface just there.
    pub fn is_line_clear(&self, start: Vec3, offset: Vec3, budget: &SearchBudget) -> bool {
        let length = (offset.length() - 4.0 * self.skin(start, 0.0, offset.length())).max(0.0);
        let ray = Ray {
            start,
            direction: offset.normalize_or_zero(),
            length,
            radius: 0.0,
            strict: false,
        };
        self.cast_ray(ray, budget).distance >= length
    }

    /// The fraction of its `travel` after which a shot meets an obstacle, if it does. In a plane it
    /// passes over those that are lower.
    pub fn cast_shot(&self, start: Vec3, travel: Vec3, budget: &SearchBudget) -> Option<f32> {
        let in_space = |vector: Vec3| if self.volume { vector } else { vector.with_z(0.0) };
        let (direction, length) = (in_space(travel).normalize_or_zero(), in_space(travel).length());
        let ray = Ray { start: in_space(start), direction, length, radius: 0.0, strict: false };
        let slope = travel.z / length.max(1e-9);
        let hit = self.cast(ray, budget, |piece, top, skin, best| {
            let (room, mut first, mut last) = (top - start.z, 0.0, best.distance);
            if room < 0.0 && slope * last >= room {
                return best;
            } else if room < 0.0 {
                first = room / slope;
            } else if slope * last > room {
                last = room / slope;
            }
            let piece = piece.shifted(-direction * first);
            if first > 0.0 && piece.closest(Vec3::ZERO, self.volume).distance <= 0.0 {
                return Hit { distance: first, normal: Some(Vec3::Z), lift: 0.0 };
            }
            let below_top = Ray { length: last - first, ..ray };
            let clear = Hit { distance: below_top.length, ..Hit::default() };
            let hit = self.cast_at_piece(below_top, piece, false, skin, clear, budget);
            hit.normal.map_or(best, |_| Hit { distance: first + hit.distance, ..hit })
        });
        (hit.distance < length).then(|| hit.distance / length)
    }

    /// `cast_at` gets each piece along the ray, its top, the skin and the best hit so far.
    fn cast(
        &self,
        ray: Ray,
        budget: &SearchBudget,
        cast_at: impl Fn(Piece, f32, f32, Hit) -> Hit,
    ) -> Hit {
        let (index, skin) = (&self.index, self.skin(ray.start, ray.radius, ray.length));
        let reach = ray.radius + 2.0 * skin;
        let (mut best, mut cleared) = (Hit { distance: ray.length, ..Hit::default() }, 0.0);
        while cleared < best.distance {
            let (near, mut stride) = (ray.direction * cleared, index.stride());
            if index.period.is_none() {
                // Outside the grid there are no more cells to tell apart.
                let place = ray.start + near - index.origin;
                let inside = place.clamp(Vec3::ZERO, index.extent());
                if inside != place {
                    stride = stride.max(place.distance(inside));
                }
            }
            let next = (cleared + stride).min(ray.length);
            let far = ray.direction * next;
            let around = [near.min(far) - reach, near.max(far) + reach];
            self.search_with_tops(ray.start, around, budget, |piece, _, top| {
                best = cast_at(piece, top, skin, best);
            });
            if budget.is_exhausted() {
                return Hit { distance: cleared.min(best.distance), ..Hit::default() };
            }
            cleared = next;
        }
        best
    }
}
