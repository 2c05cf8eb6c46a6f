//! What a behaviour yields, and the helpers that behaviours compute it with.

use super::*;
use crate::scene::Model;

/// The distance to the intent's place when no behaviour aims for one.
pub(crate) const NO_PLACE: f32 = 1e9;
/// Seconds in which a wish is to be met when no behaviour gives a response time.
pub(crate) const DEFAULT_RESPONSE_TIME: f32 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Steering {
    pub linear: Vec3,
    pub angular: f32,
}

impl Steering {
    pub const NONE: Self = Self { linear: Vec3::ZERO, angular: 0.0 };

    pub fn weighted(self, weight: f32) -> Self {
        Self { linear: self.linear * weight, angular: self.angular * weight }
    }

    pub fn added(self, other: Self) -> Self {
        Self { linear: self.linear + other.linear, angular: self.angular + other.angular }
    }
}

impl Me<'_> {
    pub fn record_intent_place(&self, offset: Vec3) {
        let stored = self.intent.get();
        if offset.truncate().length_squared() < stored.x * stored.x + stored.y * stored.y {
            self.intent.set(stored.with_x(offset.x).with_y(offset.y));
        }
    }

    /// Keeps the change of velocity that takes longest, of all the behaviours'.
    fn record_intent_change(&self, change: f32, time_to_target: f32) {
        let (stored, response) = (self.intent.get(), self.response_time(time_to_target));
        let seconds = (change / self.max_acceleration.max(1e-9)).max(response);
        if seconds >= stored.z {
            self.intent.set(stored.with_z(seconds).with_w(response));
        }
    }

    pub fn within_limits(&self, steering: Steering) -> Steering {
        let most = self.max_angular_acceleration;
        Steering {
            angular: steering.angular.clamp(-most, most),
            ..self.accelerate(steering.linear)
        }
    }

    pub fn accelerate(&self, acceleration: Vec3) -> Steering {
        Steering { linear: limited(acceleration, self.max_acceleration), angular: 0.0 }
    }

    /// The seconds until the agent steers again.
    pub fn steering_dt(&self) -> f32 {
        self.dt * self.held_steps.get() as f32
    }

    /// A response time shorter than the wish is held for would overshoot.
    pub fn response_time(&self, time_to_target: f32) -> f32 {
        time_to_target.max(self.steering_dt())
    }

    pub fn reach_velocity(&self, wanted: Vec3, time_to_target: f32) -> Steering {
        if self.kinematic {
            return self.accelerate(wanted);
        }
        self.record_intent_change(wanted.distance(self.velocity), time_to_target);
        self.accelerate((wanted - self.velocity) / self.response_time(time_to_target))
    }

    /// The velocity that a wish aims for, by what this step's behaviours have recorded.
    pub fn wanted_velocity(&self, wish: Steering) -> Vec3 {
        let linear = self.in_space(self.within_limits(wish).linear);
        if self.kinematic {
            return linear;
        }
        let recorded = self.intent.get().z;
        let seconds =
            if recorded > 0.0 { recorded } else { self.response_time(DEFAULT_RESPONSE_TIME) };
        limited(self.velocity + linear * seconds, self.max_speed)
    }

    pub fn head_along(&self, direction: Vec3, model: Model, time_to_target: f32) -> Steering {
        match model {
            Model::Velocity => {
                self.reach_velocity(unit(direction) * self.max_speed, time_to_target)
            }
            Model::Acceleration => {
                self.record_intent_change(2.0 * self.max_speed, time_to_target);
                self.accelerate(unit(direction) * self.max_acceleration)
            }
        }
    }
}
