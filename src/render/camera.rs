//! The camera, and how it pans, zooms and orbits.

use crate::Scene;
use glam::{UVec2, Vec2, Vec3};
use std::f32::consts::FRAC_PI_2;

/// The distance from the eye to the focus, in spans: a field of view of 37° from top to bottom.
const DISTANCE: f32 = 1.5;
/// In a plane, height is shown as a shift up the picture by this share of the height.
const LIFT: f32 = 0.5;
/// Room left around the world.
const MARGIN: f32 = 1.04;
/// The least and greatest span, as shares of the world's diagonal. Below the least, `f32` is too
/// coarse.
const SPANS: [f32; 2] = [1e-5, 1e2];

/// Looks straight down on a plane, or in perspective at a point of a volume.
///
/// Sizes are a picture's width and height. Pixels count from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point in the middle of the picture.
    pub focus: [f32; 3],
    /// The length that fills the picture from top to bottom, at the focus.
    pub span: f32,
    /// In a volume, where the eye stands: radians counter-clockwise from +x, seen from the focus.
    pub azimuth: f32,
    /// In a volume, the eye's angle above the horizontal.
    pub elevation: f32,
    volume: bool,
    diagonal: f32,
}

impl Camera {
    /// Frames the scene's world in a picture of this size, then applies the scene's `view`.
    pub fn new(scene: &Scene, size: [u32; 2]) -> Self {
        let [origin, extent] = scene.world_bounds().map(|it| it.get());
        let mut camera = Self {
            focus: (origin + extent / 2.0).into(),
            span: 0.0,
            azimuth: scene.view.azimuth,
            elevation: scene.view.elevation,
            volume: scene.world.is_volume(),
            diagonal: extent.length(),
        };
        let ([right, up, forward], size) = (camera.axes(), pixels(size));
        let span_to_show = |corner: u32| {
            let offset = ((UVec2::new(corner, corner >> 1).extend(corner >> 2) & 1).as_vec3()
                - 0.5)
                * extent;
            let half = offset.dot(up).abs().max(offset.dot(right).abs() * size.y / size.x);
            2.0 * half * MARGIN - offset.dot(forward) / DISTANCE
        };
        camera.span =
            camera.clamped_span((0..8).map(span_to_show).fold(0.0, f32::max) / scene.view.zoom);
        camera
    }

    /// Drags the picture right and down by so many pixels.
    pub fn pan(&mut self, by: [f32; 2], size: [u32; 2]) {
        let [right, up, _] = self.axes();
        let shift = (up * by[1] - right * by[0]) * self.span / pixels(size).y;
        self.focus = (Vec3::from(self.focus) + shift).into();
    }

    /// Magnifies by `factor`, and keeps what is under `pixel` in its place.
    pub fn zoom(&mut self, factor: f32, pixel: [f32; 2], size: [u32; 2]) {
        let from_middle = Vec2::from(pixel) - pixels(size) / 2.0;
        self.pan((-from_middle).into(), size);
        self.span = self.clamped_span(self.span / factor);
        self.pan(from_middle.into(), size);
    }

    /// Moves the eye around the focus, no further than straight above or below it.
    pub fn orbit(&mut self, azimuth: f32, elevation: f32) {
        self.azimuth += azimuth;
        self.elevation = (self.elevation + elevation).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    /// Where a point appears, unless it is behind the eye.
    pub fn pixel_of(&self, point: [f32; 3], size: [u32; 2]) -> Option<[f32; 2]> {
        let lift = if self.volume { 0.0 } else { point[2] * LIFT };
        let offset = Vec3::from(point) + Vec3::Y * lift - self.eye();
        let ([right, up, _], depth) = (self.axes(), self.depth_of(point));
        let sideways = Vec2::new(offset.dot(right), -offset.dot(up)) * self.scale(size);
        (depth > 0.0).then(|| (pixels(size) / 2.0 + sideways / depth).into())
    }

    /// How many pixels one unit of length covers at a point; 0 behind the eye.
    pub fn pixels_per_unit(&self, point: [f32; 3], size: [u32; 2]) -> f32 {
        let depth = self.depth_of(point);
        if depth > 0.0 { self.scale(size) / depth } else { 0.0 }
    }

    pub(super) fn depth_of(&self, point: [f32; 3]) -> f32 {
        if self.volume { (Vec3::from(point) - self.eye()).dot(self.axes()[2]) } else { 1.0 }
    }

    /// Right, up and forward.
    pub(super) fn axes(&self) -> [Vec3; 3] {
        if !self.volume {
            return [Vec3::X, Vec3::Y, Vec3::NEG_Z];
        }
        let outward = Vec2::from_angle(self.azimuth);
        let forward = -(outward * self.elevation.cos()).extend(self.elevation.sin());
        let right = outward.perp().extend(0.0);
        [right, right.cross(forward), forward]
    }

    pub(super) fn focus_depth(&self) -> f32 {
        if self.volume { self.span * DISTANCE } else { 1.0 }
    }

    pub(super) fn eye(&self) -> Vec3 {
        Vec3::from(self.focus) - self.axes()[2] * self.focus_depth()
    }

    /// Pixels for each unit of length, at depth 1.
    pub(super) fn scale(&self, size: [u32; 2]) -> f32 {
        pixels(size).y * self.focus_depth() / self.span
    }

    fn clamped_span(&self, span: f32) -> f32 {
        span.max(SPANS[0] * self.diagonal).min(SPANS[1] * self.diagonal)
    }
}

fn pixels(size: [u32; 2]) -> Vec2 {
    UVec2::from(size).max(UVec2::ONE).as_vec2()
}
