//! Behaviours that slow down as they near a place, an angle or a velocity.

use super::Needs;
use crate::scene::binding::Binder;
use crate::scene::reading::{Diagnostic, table};
use crate::scene::{Target, Vector, sight::Sight};

/// Declares a behaviour that also has the keys that say how it stops: at a `place` or an `angle`.
macro_rules! approaching {
    ($(#[doc = $doc:literal])* pub struct $name:ident $needed:tt stops at a place { $($fields:tt)* } $($rest:tt)*) => {
        table! {
            $(#[doc = $doc])*
            pub struct $name $needed {
                $($fields)*
                /// Within this distance it only brakes.
                target_radius: f32 = 0.01 => NotNegative,
                /// Within this distance it slows down; the braking distance if left out.
                slow_radius: Option<f32> = None => NotNegative,
                /// Seconds in which to reach the wanted velocity.
                time_to_target: f32 = 0.1 => NotNegative,
            }
            $($rest)*
        }

        impl Needs for $name {}
    };
    (
        $(#[doc = $doc:literal])* pub struct $name:ident $needed:tt stops at an angle { $($fields:tt)* }
        $($rest:tt)*
    ) => {
        table! {
            $(#[doc = $doc])*
            pub struct $name $needed {
                $($fields)*
                /// Within this angle it only brakes.
                target_radius: f32 = 0.0 => AngleSize,
                /// Within this angle it slows down; the braking angle if left out.
                slow_radius: Option<f32> = None => AngleSize,
                /// Seconds in which to reach the wanted rotation.
                time_to_target: f32 = 0.1 => NotNegative,
            }
            $($rest)*
        }

        impl Needs for $name {
            fn turns(&self) -> bool {
                true
            }
        }
    };
}

approaching! {
    /// Goes to a target and stops there.
    pub struct Arrive(
        /// Where to stop.
        target: Target,
    ) stops at a place {}
    // Who can take its target: those whom an `avoid_agents` of the same group keeps it away from.
    private { crowd: Option<Sight> }
    bound by bind
}

impl Arrive {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.expect_arrivals();
        Ok(())
    }
}

approaching! {
    /// Stops between two targets.
    pub struct Interpose(
        /// One end of the line to stand on.
        target: Target,
        /// The other end.
        other: Target,
    ) stops at a place {
        /// Where on the line: 0 at `target`, 1 at `other`.
        share: f32 = 0.5 => Between(0.0, 1.0),
    }
}

approaching! {
    /// Keeps station beside a moving target.
    pub struct OffsetPursuit(
        /// What to keep station on.
        target: Target,
        /// The station, as the target sees it: forward, left and up.
        offset: Vector,
    ) stops at a place {}
}

approaching! {
    /// Follows behind a leader, and keeps out of its way.
    pub struct FollowLeader(
        /// The leader.
        target: Target,
    ) stops at a place {
        /// How far behind the leader to follow.
        distance: f32 = 2.0 => NotNegative,
        /// The length of the lane that is kept clear in front of the leader.
        clear_length: f32 = 4.0 => NotNegative,
        /// The whole width of that lane.
        clear_width: f32 = 2.0 => NotNegative,
    }
}

approaching! {
    /// Turns to an orientation, the short way round.
    pub struct Align() stops at an angle {
        /// A fixed orientation.
        orientation: Option<f32> = None => Angle,
        /// Instead, whose orientation to take.
        target: Option<Target> = None,
        /// Faces the other way.
        opposite: bool = false,
    }
    checked by check
}

impl Align {
    fn check(&self) -> Result<(), Diagnostic> {
        fixed_or_target("orientation", self.orientation.is_some(), &self.target)
    }
}

approaching! {
    /// Turns to look at a target.
    pub struct Face(
        /// What to look at.
        target: Target,
    ) stops at an angle {}
}

approaching! {
    /// Turns to look along the velocity, as fast as the angular limits allow.
    pub struct LookWhereGoing() stops at an angle {}
}

table! {
    /// Takes on a velocity.
    pub struct VelocityMatch() {
        /// A fixed velocity.
        velocity: Option<Vector> = None,
        /// Instead, whose velocity to take.
        target: Option<Target> = None,
        /// Seconds in which to reach it.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { fixed: bool }
    bound by bind
}

impl VelocityMatch {
    fn bind(&mut self, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.fixed = self.velocity.is_some();
        fixed_or_target("velocity", self.fixed, &self.target)
    }
}

impl Needs for VelocityMatch {}

pub(super) fn fixed_or_target(
    key: &str,
    is_fixed: bool,
    target: &Option<Target>,
) -> Result<(), Diagnostic> {
    match (is_fixed, target) {
        (true, Some(_)) => {
            Err(Diagnostic::new(format!("give `{key}` or `target`, not both")).at(key))
        }
        (false, None) => Err(Diagnostic::new(format!("the behaviour needs `{key}` or `target`"))),
        _ => Ok(()),
    }
}
