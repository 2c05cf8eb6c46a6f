//! How far a ball can go in a straight line. Twin of `shaders/obstacles/cast.wgsl`.

use super::*;
use crate::geometry::obstacles::Piece;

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

impl Me<'_> {
    /// A convex piece lies wholly behind the plane at its nearest point, so the ball can always
    /// advance to that plane. The ball stops a skin's width away, but may pass at half that width,
    /// which lets it slide.
    fn cast_at_piece(&self, ray: Ray, piece: Piece, skin: f32, best: Hit) -> Hit {
        let (mut travelled, mut advances) = (0.0, 1);
        while travelled < best.distance {
            let surface = piece.closest(ray.direction * travelled, self.plan.space.volume);
            let (gap, closing) =
                (surface.distance - ray.radius, -surface.normal.dot(ray.direction));
            let passes = gap - closing * (ray.length - travelled) >= 0.5 * skin;
            if passes || (!ray.strict && closing <= 1e-4) {
                break;
            }
            if gap <= 1.25 * skin || advances == MAX_ADVANCES || !self.search_budget.spend() {
                let lift = if gap < 0.75 * skin { skin - gap } else { 0.0 };
                return Hit { distance: travelled, normal: Some(surface.normal), lift };
            }
            travelled += (gap - skin) / closing;
            advances += 1;
        }
        best
    }

    pub fn cast_ray(&self, ray: Ray) -> Hit {
        let (obstacles, index) = (&self.plan.obstacles, &self.plan.obstacles.index);
        let skin = obstacles.skin(ray.start, ray.radius, ray.length);
        let reach = ray.radius + 2.0 * skin;
        let (mut best, mut cleared) = (Hit { distance: ray.length, ..Hit::default() }, 0.0);
        while cleared < best.distance {
            let (near, mut stride) = (ray.direction * cleared, index.stride());
            if index.period.is_none() {
                // Outside the grid there are no more cells to tell apart.
                let place = ray.start + near - index.origin;
                stride = stride.max(place.distance(place.clamp(Vec3::ZERO, index.extent())));
            }
            let next = (cleared + stride).min(ray.length);
            let far = ray.direction * next;
            let around = [near.min(far) - reach, near.max(far) + reach];
            obstacles.search(ray.start, around, &self.search_budget, |piece, _| {
                best = self.cast_at_piece(ray, piece, skin, best);
            });
            if self.search_budget.is_exhausted() {
                return Hit { distance: cleared.min(best.distance), ..Hit::default() };
            }
            cleared = next;
        }
        best
    }
}
