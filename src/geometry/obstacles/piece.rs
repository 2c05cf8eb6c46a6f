//! The convex parts that every obstacle is made of. Twin of `shaders/obstacles/piece.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

/// All that lies within `radius` of a box, or of a segment that is extruded along z.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Piece {
    /// A box's low corner, or a segment's start.
    pub a: Vec3,
    pub radius: f32,
    pub b: Vec3,
    /// A float, so that a piece is two texels of one texture.
    pub kind: f32,
}

/// The part of a piece's surface that is nearest to a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    /// Negative inside.
    pub distance: f32,
    /// Out of the piece.
    pub normal: Vec3,
}

impl Piece {
    pub const BOX: f32 = 0.0;
    pub const SEGMENT: f32 = 1.0;
    /// A segment of a polygon, whose outside is to its left.
    pub const EDGE: f32 = 2.0;

    pub fn rounded_box(low: Vec3, high: Vec3, radius: f32) -> Self {
        Self { a: low, radius, b: high, kind: Self::BOX }
    }

    pub fn segment(start: Vec3, end: Vec3, radius: f32) -> Self {
        Self { a: start.with_z(0.0), radius, b: end.with_z(0.0), kind: Self::SEGMENT }
    }

    pub fn is_box(&self) -> bool {
        self.kind == Self::BOX
    }

    pub fn shifted(self, by: Vec3) -> Self {
        Self { a: self.a + by, b: self.b + by, ..self }
    }

    /// The low and high corners of a box round it. A segment's z means nothing.
    pub fn bounds(&self) -> [Vec3; 2] {
        [self.a.min(self.b) - self.radius, self.a.max(self.b) + self.radius]
    }

    pub fn closest(&self, point: Vec3, volume: bool) -> Surface {
        let (away, depth, otherwise) = if self.is_box() {
            let (below, above) = (self.a - point, point - self.b);
            let outward = Vec3::select(below.cmpgt(above), Vec3::NEG_ONE, Vec3::ONE);
            let beyond = below.max(above);
            let beyond = if volume { beyond } else { beyond.with_z(-1e30) };
            let face = Vec3::AXES[beyond.max_position()];
            (beyond.max(Vec3::ZERO) * outward, (-beyond.max_element()).max(0.0), face * outward)
        } else {
            // In the segment's own frame the normal stays exact however near the point is.
            let (span, from_start) = ((self.b - self.a).truncate(), (point - self.a).truncate());
            let along = if span.length_squared() > 1e-24 { span / span.length() } else { Vec2::X };
            let past =
                from_start.dot(along).min(0.0) + (point - self.b).truncate().dot(along).max(0.0);
            let terms = along.perp() * from_start;
            let away = along * past + along.perp() * terms.element_sum();
            // The terms cancel beside a long slanted wall, so the wall is thickened by the rounding
            // error.
            (away.extend(0.0), 4e-7 * terms.abs().min_element(), along.perp().extend(0.0))
        };
        let length = away.length();
        let normal = if length > 1e-12 { away / length } else { otherwise };
        Surface { distance: length - depth - self.radius * (1.0 + 2e-7), normal }
    }
}
