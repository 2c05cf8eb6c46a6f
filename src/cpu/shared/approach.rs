//! Slowing to a stop at a place or at an angle.

use super::*;
use crate::scene::Integrator;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach {
    pub target_radius: f32,
    pub slow_radius: Option<f32>,
    pub time_to_target: f32,
}

/// The [`Approach`] that a behaviour's keys of the same names describe.
macro_rules! approach_of {
    ($p:ident) => {
        Approach {
            target_radius: $p.target_radius,
            slow_radius: $p.slow_radius,
            time_to_target: $p.time_to_target,
        }
    };
}
pub(crate) use approach_of;

impl Me<'_> {
    pub fn approach_speed(
        &self,
        gap: f32,
        closing: f32,
        top_speed: f32,
        braking: f32,
        approach: Approach,
    ) -> f32 {
        if gap <= approach.target_radius {
            return 0.0;
        }
        let slow_radius =
            approach.slow_radius.unwrap_or(top_speed * top_speed / (2.0 * braking).max(1e-9));
        let ramp = top_speed * gap / slow_radius.max(gap);
        // The velocity lags behind the wish, so the ground covered meanwhile is no use for braking.
        let explicit = self.plan.scene.integrator == Integrator::Explicit;
        let lag =
            self.response_time(approach.time_to_target) - if explicit { 0.0 } else { self.dt };
        let room = (gap - closing.max(0.0) * lag).max(0.0);
        // The speed that whole steps of braking can shed in that room, written so as not to cancel.
        let (half_step, twice_work) = (0.5 * braking * self.steering_dt(), 2.0 * braking * room);
        let stoppable =
            twice_work / ((half_step * half_step + twice_work).sqrt() + half_step).max(1e-20);
        ramp.min(stoppable).min(room / self.steering_dt())
    }

    /// `approach_speed` for a body that needs no room to brake.
    fn kinematic_speed(&self, gap: f32, closing: f32, top_speed: f32, approach: Approach) -> f32 {
        if gap <= approach.target_radius {
            return 0.0;
        }
        let slow_radius =
            approach.slow_radius.unwrap_or(top_speed * self.response_time(approach.time_to_target));
        let explicit = self.plan.scene.integrator == Integrator::Explicit;
        let room = (gap - if explicit { closing.max(0.0) * self.dt } else { 0.0 }).max(0.0);
        (top_speed * gap / slow_radius.max(gap)).min(room / self.steering_dt())
    }

    /// Comes to rest at a place `offset` away, or keeps pace with it if it moves at `velocity`.
    pub fn arrive_at(&self, offset: Vec3, velocity: Vec3, approach: Approach) -> Steering {
        self.record_intent_place(offset);
        let (gap, direction) = (offset.length(), unit(offset));
        let closing = (self.velocity - velocity).dot(direction);
        let speed = match self.kinematic {
            true => self.kinematic_speed(gap, closing, self.max_speed, approach),
            false => {
                self.approach_speed(gap, closing, self.max_speed, self.max_acceleration, approach)
            }
        };
        self.reach_velocity(
            limited(velocity + direction * speed, self.max_speed),
            approach.time_to_target,
        )
    }

    pub fn turn_to(&self, orientation: f32, approach: Approach) -> Steering {
        let turn = within_a_turn(orientation - self.orientation);
        let (closing, most) = (self.rotation * sign(turn), self.max_angular_acceleration);
        if self.kinematic {
            let speed = self.kinematic_speed(turn.abs(), closing, self.max_rotation, approach);
            return Steering { linear: Vec3::ZERO, angular: sign(turn) * speed };
        }
        let wanted = sign(turn)
            * self.approach_speed(turn.abs(), closing, self.max_rotation, most, approach);
        let angular = (wanted - self.rotation) / self.response_time(approach.time_to_target);
        Steering { linear: Vec3::ZERO, angular: angular.clamp(-most, most) }
    }

    pub fn turn_toward(&self, direction: Vec3, approach: Approach) -> Steering {
        if is_zero(direction.with_z(0.0)) {
            Steering::NONE
        } else {
            self.turn_to(bearing(direction), approach)
        }
    }
}
