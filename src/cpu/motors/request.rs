//! Recovers from a wish, which is an acceleration, the velocity and the place that it aims for.

use crate::cpu::shared::*;
use crate::scene::binding::MemoryField;
use glam::Vec2;
use std::f32::consts::PI;

/// Within this angle of the wanted course, an angular behaviour has a share in the steering.
const ON_COURSE_ANGLE: f32 = 0.1;

/// Vectors are in the body's level frame: forward, left, up.
pub(super) struct Request {
    pub velocity: Vec3,
    /// From the facing to that velocity; 0 if it has no level part.
    pub angle: f32,
    /// The place that the velocity leads to; [`NO_PLACE`] ahead if there is none.
    pub place: Vec2,
    pub response: f32,
    /// The rotation that an angular behaviour asks for, and its share in the steering.
    pub rotation: f32,
    pub angular_share: f32,
}

pub(super) fn in_frame(vector: Vec3, orientation: f32) -> Vec3 {
    let (ahead, level) = (heading(orientation).truncate(), vector.truncate());
    Vec3::new(ahead.dot(level), ahead.perp_dot(level), vector.z)
}

pub(super) fn request_of(
    me: &Me,
    memory_field: MemoryField,
    wish: Steering,
    turning: bool,
) -> Request {
    let (stored, allowed) = (me.recall(memory_field), me.within_limits(wish));
    let response = me.response_time(if stored.w > 0.0 { stored.w } else { DEFAULT_RESPONSE_TIME });
    let wanted = limited(me.velocity + allowed.linear * stored.z.max(response), me.max_speed);
    let velocity = in_frame(wanted, me.orientation);
    let level = velocity.with_z(0.0);
    // Rounding leaves a trace of a velocity that was meant to be zero, and must not choose the side
    // of an about-turn either: that is to the left.
    let is_straight_behind = level.x < 0.0 && !me.is_moving(level.with_x(0.0));
    let angle = if is_straight_behind { PI } else { bearing(level) };
    let angle = if me.is_moving(level) { angle } else { 0.0 };
    let place = in_frame(Vec3::new(stored.x, stored.y, 0.0), me.orientation);
    let leads_there =
        stored.x < NO_PLACE && (!me.is_moving(level) || unit(place).dot(unit(level)) > 0.5);
    Request {
        velocity,
        angle,
        place: if leads_there { place.truncate() } else { Vec2::X * NO_PLACE },
        response,
        rotation: if turning { me.rotation + allowed.angular * me.dt } else { 0.0 },
        angular_share: if turning { (1.0 - angle.abs() / ON_COURSE_ANGLE).max(0.0) } else { 0.0 },
    }
}

impl Request {
    /// The rotation that turns the body through an angle.
    pub fn rotation_for(&self, angle: f32) -> f32 {
        self.shared_with_behaviour(angle / self.response)
    }

    pub fn shared_with_behaviour(&self, rotation: f32) -> f32 {
        rotation * (1.0 - self.angular_share) + self.rotation * self.angular_share
    }
}

/// How far a place lies inside the nearer turning circle; negative outside.
pub(super) fn depth_in_circle(place: Vec2, radius: f32) -> f32 {
    radius - Vec2::new(place.x, place.y.abs() - radius).length()
}

/// Whether a body that cannot reverse must go straight on before a turn can reach a place. A margin
/// while the place is behind keeps the body from circling at the very limit.
pub(super) fn is_out_of_reach(place: Vec2, radius: f32, slack: f32) -> bool {
    depth_in_circle(place, radius) > if place.x < 0.0 { -0.1 * radius } else { slack }
}

/// The radius of the arc that leaves along the facing and passes through a place.
pub(super) fn radius_through(place: Vec2) -> f32 {
    (place.length_squared() / (2.0 * place.y.abs()).max(1e-9)).min(NO_PLACE)
}
