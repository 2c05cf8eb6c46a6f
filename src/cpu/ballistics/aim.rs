//! Chooses a shot: its speed, if the weapon has a range of them, and an arc that is clear.

use super::cover::Cover;
use super::*;
use crate::ballistics::{Shot, solve::Problem};
use crate::compile::WeaponParams;

const FASTER_SHOTS: u32 = 8;

#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub muzzle: Vec3,
    /// From the muzzle to the point to hit.
    pub offset: Vec3,
    pub drift: Vec3,
    /// From the agent to its target, as `range` measures it.
    pub distance_squared: f32,
}

#[derive(PartialEq)]
pub(super) enum NoShot {
    NoSolution,
    /// The target is beyond `range`, or every solution meets an obstacle.
    Held,
}

impl Aim {
    /// `slack` is as for [`Pool::step_entry`].
    pub fn choose_shot(&self, cover: &Cover, slack: f32) -> Result<Shot, NoShot> {
        let (Self { muzzle, offset, drift, .. }, params) = (*self, cover.params);
        if self.is_out_of_range(params, slack) {
            return Err(NoShot::Held);
        }
        let [least, most] = [params.least_speed, params.speed].map(|speed| speed * (1.0 + slack));
        let air = params.air(&cover.plan.scene);
        let mut problem = Problem { air, offset, drift, speed: most, high: params.high != 0 };
        let gentlest = if least < most {
            (problem.least_speed() * (1.0 + slack)).max(least).min(most)
        } else {
            most
        };
        let mut failure = NoShot::NoSolution;
        for attempt in 0..=if gentlest < most { FASTER_SHOTS } else { 0 } {
            problem.speed = gentlest + (most - gentlest) * (attempt as f32 / FASTER_SHOTS as f32);
            match problem.solve() {
                Some(shot) if cover.is_flight_clear(muzzle, shot) => return Ok(shot),
                // Only a lob gets higher with more speed.
                Some(_) => (problem.high, failure) = (true, NoShot::Held),
                None => {}
            }
        }
        Err(failure)
    }

    /// Whether the agent holds its fire. Without obstacles to mind, that takes no solving.
    pub fn is_held(&self, cover: &Cover) -> bool {
        self.is_out_of_range(cover.params, 0.0)
            || (cover.params.is_blocked != 0 && self.choose_shot(cover, 0.0) == Err(NoShot::Held))
    }

    fn is_out_of_range(&self, params: &WeaponParams, slack: f32) -> bool {
        self.distance_squared > (params.range * (1.0 + slack)).powi(2)
    }
}
