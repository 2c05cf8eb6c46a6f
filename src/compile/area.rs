//! The shape of a sink or a zone.

use crate::geometry::Space;
use crate::scene::Region;
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

const UNBOUNDED: f32 = 1e30;

/// Twin of the struct in `shaders/shared/area.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Area {
    pub center: Vec3,
    pub inner_radius: f32,
    pub half_size: Vec3,
    pub outer_radius: f32,
    pub height_weight: f32,
    pub speed: f32,
    pub groups: [u32; 2],
}

impl Area {
    pub fn new(region: &Region) -> Self {
        let (mut half_size, mut radii, mut height_weight) =
            (Vec3::splat(UNBOUNDED), [0.0, UNBOUNDED], 0.0);
        match region {
            Region::Box(area) => half_size = (area.max.get() - area.min.get()) / 2.0,
            Region::Disc(disc) => radii[1] = disc.radius,
            Region::Ball(ball) => (radii[1], height_weight) = (ball.radius, 1.0),
            Region::Ring(ring) => radii = [ring.inner_radius.unwrap_or(ring.radius), ring.radius],
        }
        let (center, [inner_radius, outer_radius]) = (region.middle(), radii);
        Self { center, inner_radius, half_size, outer_radius, height_weight, ..Self::zeroed() }
    }

    pub fn contains(&self, space: &Space, point: Vec3) -> bool {
        let offset = space.offset_between(self.center, point);
        let radius = offset.with_z(offset.z * self.height_weight).length();
        offset.abs().cmple(self.half_size).all()
            && (self.inner_radius..=self.outer_radius).contains(&radius)
    }

    /// Half the size of the box round it.
    pub fn reach(&self) -> Vec3 {
        self.half_size.min(Vec3::splat(self.outer_radius))
    }
}
