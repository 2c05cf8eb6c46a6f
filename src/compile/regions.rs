//! Random points in a region.

use crate::random::{random_direction, scramble, unit_cube, unit_interval};
use crate::scene::Region;
use glam::Vec3;

pub(super) fn point_in(region: &Region, volume: bool, bits: u32) -> Vec3 {
    let (direction, share) = (scramble(bits), unit_interval(bits));
    let annulus = |inner: f32, outer: f32| {
        let distance = (inner * inner + (outer * outer - inner * inner) * share).sqrt();
        random_direction(direction, false) * distance
    };
    match region {
        Region::Box(area) => area.min.get() + (area.max.get() - area.min.get()) * unit_cube(bits),
        Region::Disc(disc) => disc.center.get() + annulus(0.0, disc.radius),
        Region::Ball(ball) if volume => {
            ball.center.get() + random_direction(direction, true) * ball.radius * share.cbrt()
        }
        Region::Ball(ball) => ball.center.get() + annulus(0.0, ball.radius),
        Region::Ring(ring) => {
            ring.center.get() + annulus(ring.inner_radius.unwrap_or(ring.radius), ring.radius)
        }
    }
}
