//! Motors: what a body makes of the steering that it is given.

use super::reading::{table, tagged};

/// Hands the list of motors to a macro. Each name is also the name of a function in
/// `shaders/motors/NAME.wgsl` and in `src/cpu/motors/NAME.rs`.
macro_rules! with_motors {
    ($receiver:ident) => {
        $receiver! {
            point: Point(PointMotor),
            kinematic: Kinematic(KinematicMotor),
        }
    };
}
pub(crate) use with_motors;

/// What the compiler must know of a motor besides its parameters.
pub(crate) trait Handling {
    /// Whether behaviours hand it velocities instead of accelerations.
    fn is_kinematic(&self) -> bool {
        false
    }

    /// Whether it may set a rotation although no angular behaviour asks for one.
    fn turns(&self) -> bool {
        false
    }
}

macro_rules! declare_motors {
    ($($name:ident: $variant:ident($ty:ident),)*) => {
        tagged! {
            /// What a body makes of the steering that it is given.
            pub enum Motor as "motor" { $($name: $variant($ty),)* }
        }

        impl Motor {
            pub(crate) fn handling(&self) -> &dyn Handling {
                match self { $(Self::$variant(parameters) => parameters,)* }
            }
        }
    };
}
with_motors!(declare_motors);

table! {
    /// Accelerates as it is asked, within its limits.
    pub struct PointMotor() {}
}

impl Handling for PointMotor {}

table! {
    /// Has no inertia: takes the wanted velocity and rotation at once.
    pub struct KinematicMotor() {}
}

impl Handling for KinematicMotor {
    fn is_kinematic(&self) -> bool {
        true
    }
}
