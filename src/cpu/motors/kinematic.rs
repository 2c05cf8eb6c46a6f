//! A body with no inertia. Its wish is already a velocity and a rotation: see [`Me::kinematic`].

use super::drive::Drive;
use crate::cpu::shared::*;
use crate::scene::KinematicMotor;

pub(super) fn kinematic(me: &Me, _: &KinematicMotor, wish: Steering, turning: bool) -> Drive {
    let allowed = me.within_limits(wish);
    Drive { velocity: allowed.linear, rotation: allowed.angular, turning, chassis: None }
}
