//! The path that a motor would take to a point, and the tangents that detours follow.

use crate::cpu::shared::*;
use std::f32::consts::TAU;

/// A turn is examined as this many chords.
const CHORDS: u32 = 4;

/// A turn, which may be empty, and then a straight line.
#[derive(Clone, Copy, Default)]
pub(crate) struct Course {
    end: Vec3,
    /// From the agent to the centre of the turning circle.
    pivot: Vec3,
    /// The angle of one chord, and the number of chords.
    sweep: f32,
    chords: u32,
}

#[derive(Clone, Copy)]
pub(super) struct CourseLeg {
    pub start: Vec3,
    pub direction: Vec3,
    pub length: f32,
}

/// The search for a clear course.
#[derive(Clone, Copy, Default)]
pub(crate) struct Attempt {
    /// The point to try, and the speed at which the agent would go there.
    pub offset: Vec3,
    pub speed: f32,
    pub steps: u32,
    pub is_clear: bool,
    /// Detours all turn about this axis, so that two obstructions cannot deflect the course back
    /// and forth.
    pub axis: Option<Vec3>,
    /// The axis of the last step's detour round an obstacle.
    pub kept_axis: Option<Vec3>,
    pub met_obstacle: bool,
    pub turned: f32,
    pub max_turn: f32,
    pub is_second_side: bool,
}

/// The point that a violated constraint suggests in place of a course's end.
pub(crate) struct Detour {
    pub is_for_obstacle: bool,
    pub offset: Vec3,
    pub axis: Vec3,
    pub turn: f32,
}

/// A point inside the turning circle is reached by reversing, which is treated as a straight line.
pub(crate) fn propose(me: &Me, end: Vec3, turning_radius: f32) -> Course {
    let (ahead, aside) = (end.dot(me.forward), end.dot(me.left));
    let straight_squared = ahead * ahead + aside.abs() * (aside.abs() - 2.0 * turning_radius);
    if turning_radius == 0.0 || straight_squared <= 0.0 || aside.abs() <= 1e-3 * ahead {
        return Course { end, ..Course::default() };
    }
    let (straight, outward) = (straight_squared.sqrt(), aside.abs() - turning_radius);
    let angle = (outward * straight + ahead * turning_radius)
        .atan2(ahead * straight - outward * turning_radius);
    let side = if aside >= 0.0 { 1.0 } else { -1.0 };
    let turn = if angle < 0.0 && ahead < 0.0 { angle + TAU } else { angle.max(0.0) };
    let sweep = side * turn / CHORDS as f32;
    Course { end, pivot: me.left * side * turning_radius, sweep, chords: CHORDS }
}

impl Course {
    fn corner(&self, index: u32) -> Vec3 {
        if index > self.chords {
            return self.end;
        }
        let (sin, cos) = (self.sweep * index as f32).sin_cos();
        self.pivot * (1.0 - cos) - Vec3::Z.cross(self.pivot) * sin
    }

    pub(super) fn legs(&self) -> impl Iterator<Item = CourseLeg> {
        (0..=self.chords).map(|index| {
            let start = self.corner(index);
            let span = self.corner(index + 1) - start;
            CourseLeg { start, direction: unit(span), length: span.length() }
        })
    }
}

/// The axis about which `direction` turns away from `center`; to the right if that is dead ahead.
pub(super) fn axis_away_from(center: Vec3, direction: Vec3) -> Vec3 {
    let away = across(-center, direction);
    let is_dead_ahead = away.length_squared() <= 1e-6 * center.length_squared();
    unit(direction.cross(if is_dead_ahead { -level_left_of(direction) } else { unit(away) }))
}

/// A line that passes a point at a distance, on the side to which an axis turns.
pub(super) struct Tangent {
    pub direction: Vec3,
    /// To the point of closest approach.
    pub length: f32,
    /// The angle from the direction that the tangent replaces.
    pub turn: f32,
}

pub(super) fn tangent_past_point(
    direction: Vec3,
    axis: Vec3,
    point: Vec3,
    clearance: f32,
) -> Tangent {
    let forward = unit_or(across(direction, axis), level_left_of(axis));
    let flat = across(point, axis);
    let toward = unit_or(flat, forward);
    let length = (flat.length_squared() - clearance * clearance).max(0.0).sqrt();
    // If the point is already within the clearance, the line leads a little outward.
    let swing = unit(Vec3::new(length - (clearance - flat.length()).max(0.0), clearance, 0.0));
    let seen = Vec3::new(toward.dot(forward), toward.dot(axis.cross(forward)), 0.0);
    let level = toward * swing.x + axis.cross(toward) * swing.y;
    let direction = unit(level + axis * direction.dot(axis));
    Tangent { direction, length, turn: bearing(seen) + bearing(swing) }
}
