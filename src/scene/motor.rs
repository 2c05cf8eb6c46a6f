//! Motors: what a body makes of the steering that it is given.

use super::binding::Component::{Real, Whole};
use super::binding::{Binder, MemoryField};
use super::reading::{Diagnostic, choice, table, tagged};
use std::f32::consts::PI;

/// Hands the list of motors to a macro. Each name is also the name of a function in
/// `shaders/motors/NAME.wgsl` and in `src/cpu/motors/NAME.rs`.
macro_rules! with_motors {
    ($receiver:ident) => {
        $receiver! {
            point: Point(PointMotor),
            kinematic: Kinematic(KinematicMotor),
            filter: Filter(FilterMotor),
            human: Human(HumanMotor),
            car: Car(CarMotor),
            flyer: Flyer(FlyerMotor),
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
        self.intent_field().is_some()
    }

    /// Where steering leaves the place and the velocity that it aims for: see `intent` in
    /// `shaders/shared/steering.wgsl`.
    fn intent_field(&self) -> Option<MemoryField> {
        None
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

table! {
    /// Drops the parts of a request that it cannot do, and turns toward the rest: a tank.
    pub struct FilterMotor() {
        /// The share of `max_speed` that it can do backward.
        backward: f32 = 0.5 => Between(0.0, 1.0),
        /// The share that it can do sideways.
        sideways: f32 = 0.0 => Between(0.0, 1.0),
    }
    bound { intent_field: MemoryField }
    bound by bind
}

impl FilterMotor {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.intent_field = reserve_intent(binder)?;
        Ok(())
    }
}

table! {
    /// Steps any way to what is near, and faces what is far before walking to it.
    pub struct HumanMotor() {
        /// The distance within which it steps to a target without turning.
        near: f32 = 1.5 => NotNegative,
        /// The share of `max_speed` at which it steps.
        step_speed: f32 = 0.5 => Between(0.01, 1.0),
        /// The whole angle ahead within which it curves without stopping; half that at full speed.
        arc: f32 = PI => AngleSize,
    }
    bound { intent_field: MemoryField }
    bound by bind
}

impl HumanMotor {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        check_degrees("arc", self.arc, 1.0, 360.0)?;
        self.intent_field = reserve_intent(binder)?;
        Ok(())
    }
}

choice! {
    /// How a car chooses its gear and steering.
    pub enum CarMode {
        /// By the arc in which the target lies.
        Arcs = "arcs",
        /// By trying a few actions and taking the best.
        Actions = "actions",
    }
}

table! {
    /// Never moves sideways, and turns no tighter than a radius.
    pub struct CarMotor() {
        /// The radius of its tightest turn.
        turning_radius: f32 = 1.0 => Positive,
        /// How it chooses its gear and steering.
        mode: CarMode = CarMode::Arcs,
        /// The whole angle ahead within which it drives at a target without braking to turn.
        front_arc: f32 = PI / 3.0 => AngleSize,
        /// The whole angle behind within which it reverses.
        rear_arc: f32 = PI / 3.0 => AngleSize,
        /// The share of `max_speed` that it can do in reverse.
        reverse_speed: f32 = 0.5 => Between(0.0, 1.0),
        /// The furthest that it backs to a target; five turning radii if left out.
        reverse_distance: Option<f32> = None => NotNegative,
    }
    bound { intent_field: MemoryField, memory_field: MemoryField }
    bound by bind
}

impl CarMotor {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        check_degrees("front_arc", self.front_arc, 0.0, 180.0)?;
        check_degrees("rear_arc", self.rear_arc, 0.0, 180.0)?;
        self.intent_field = reserve_intent(binder)?;
        self.memory_field = binder
            .reserve_memory("car_reversing", &[Real("distance"), Whole("side"), Real("blocked")])?;
        Ok(())
    }
}

table! {
    /// Cannot stop, turns and climbs only so fast, and banks into turns.
    pub struct FlyerMotor() {
        /// Its least speed; half of `max_speed` if left out.
        min_speed: Option<f32> = None => NotNegative,
        /// Its greatest rate of turn, and of pitch, in radians a second.
        max_turn: f32 = PI / 2.0 => AngleSize,
        /// Its steepest climb or dive.
        max_climb: f32 = PI / 6.0 => AngleSize,
        /// Its steepest bank.
        max_bank: f32 = PI / 3.0 => AngleSize,
    }
    bound { intent_field: MemoryField }
    bound by bind
}

impl FlyerMotor {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        check_degrees("max_climb", self.max_climb, 0.0, 85.0)?;
        check_degrees("max_bank", self.max_bank, 0.0, 85.0)?;
        self.intent_field = reserve_intent(binder)?;
        Ok(())
    }
}

fn check_degrees(key: &'static str, angle: f32, least: f32, most: f32) -> Result<(), Diagnostic> {
    let degrees = angle.to_degrees();
    if (least - 1e-3..=most + 1e-3).contains(&degrees) {
        return Ok(());
    }
    let diagnostic =
        Diagnostic::new(format!("`{key}` is {degrees:.1}°, but must be from {least}° to {most}°"));
    Err(diagnostic.help("a number is in radians; write degrees as \"30deg\"").at(key))
}

/// These motors cannot accelerate every way, so they need to know what steering aims for.
macro_rules! needs_intent {
    ($($ty:ident),*) => {$(
        impl Handling for $ty {
            fn intent_field(&self) -> Option<MemoryField> {
                Some(self.intent_field)
            }
        }
    )*};
}
needs_intent!(FilterMotor, HumanMotor, CarMotor, FlyerMotor);

impl Motor {
    /// The radius of a car's tightest turn.
    pub(crate) fn turning_radius(&self) -> Option<f32> {
        match self {
            Self::Car(car) => Some(car.turning_radius),
            _ => None,
        }
    }

    /// Refuses a flyer whose least speed some of its group could not reach.
    pub(super) fn check_speed(&self, max_speed: f32) -> Result<(), Diagnostic> {
        match self {
            Self::Flyer(FlyerMotor { min_speed: Some(least), .. }) if *least > max_speed => {
                let cause = format!("`min_speed` is {least}, but `max_speed` is only {max_speed}");
                Err(Diagnostic::new(cause).at("min_speed").at("motor"))
            }
            _ => Ok(()),
        }
    }
}

/// See `intent` in `shaders/shared/steering.wgsl`.
fn reserve_intent(binder: &mut dyn Binder) -> Result<MemoryField, Diagnostic> {
    let components = &[Real("place_x"), Real("place_y"), Real("seconds"), Real("response_time")];
    binder.reserve_memory("motor_intent", components)
}
