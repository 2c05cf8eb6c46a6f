//! Holds a body that is bound to its facing to what it can do, whatever asks: its motor, avoidance
//! or a wall.

use super::drive::{Chassis, Drive};
use super::edges::Move;
use super::request::{Request, in_frame};
use crate::compile::AgentField;
use crate::cpu::shared::*;
use crate::scene::Integrator;
use glam::{FloatExt, Vec2, Vec3Swizzles};

/// A car that keeps less than this share of its speed in a contact backs off,
const STALLED: f32 = 0.5;
/// by this many turning radii.
const BACK_OFF: f32 = 0.8;
/// Seconds that a flyer takes to roll most of the way into a bank.
const ROLL_TIME: f32 = 0.25;

pub(super) fn side_of(number: f32) -> f32 {
    if number < 0.0 { -1.0 } else { 1.0 }
}

/// The angle of a velocity above the level.
pub(super) fn climb_of(velocity: Vec3) -> f32 {
    if is_zero(velocity) { 0.0 } else { velocity.z.atan2(velocity.xy().length()) }
}

pub(super) fn climbing(speed: f32, climb: f32) -> Vec3 {
    Vec3::new(climb.cos(), 0.0, climb.sin()) * speed
}

fn is_explicit(me: &Me) -> bool {
    me.plan.scene.integrator == Integrator::Explicit
}

/// The rotation that turns the body in this step, if it takes on `rotation`.
fn acting(me: &Me, rotation: f32) -> f32 {
    if is_explicit(me) { me.rotation } else { rotation }
}

/// Within a turn, or a long step would round the velocity and the facing apart.
fn facing_after(me: &Me, rotation: f32) -> f32 {
    within_a_turn(me.orientation + acting(me, rotation) * me.dt)
}

pub(crate) struct Pose {
    pub velocity: Vec3,
    pub orientation: f32,
    pub rotation: f32,
}

impl Chassis {
    /// The fastest turn at a speed. Grip holds the sideways acceleration to the agent's greatest.
    pub(super) fn turn_limit(self, me: &Me, speed: f32) -> f32 {
        let most = self.most_rotation.min(me.max_acceleration / speed.max(1e-9));
        if self.turning_radius > 0.0 {
            most.min(speed / self.turning_radius.max(1e-9))
        } else {
            most
        }
    }

    /// The nearest that the body can do to a velocity in its own frame.
    fn possible(self, me: &Me, velocity: Vec3) -> Vec3 {
        if self.flies {
            let speed = velocity.xz().length().clamp(self.least_speed, me.max_speed);
            return climbing(speed, climb_of(velocity).clamp(-self.most_climb, self.most_climb));
        }
        let side = velocity.y.clamp(-self.side_speed, self.side_speed);
        limited(Vec3::new(velocity.x.max(self.least_speed), side, 0.0), me.max_speed)
    }

    /// Turns the body, and with it a velocity in its own frame.
    pub(super) fn driven(self, me: &Me, velocity: Vec3, rotation: f32) -> Drive {
        let own = self.possible(me, velocity);
        let most = self.turn_limit(me, own.length());
        let rotation = rotation.clamp(-most, most);
        let velocity = in_frame(own, -facing_after(me, rotation));
        Drive { velocity, rotation, turning: true, chassis: Some(self) }
    }

    /// Speeds a body on the ground toward a velocity in its own frame.
    pub(super) fn paced(self, me: &Me, asked: &Request, wanted: Vec2, rotation: f32) -> Drive {
        let own = self.possible(me, in_frame(me.velocity, me.orientation));
        let lacking = self.possible(me, wanted.extend(0.0)) - own;
        let change = limited(lacking / asked.response, me.max_acceleration);
        self.driven(me, (own + change * me.dt) * (-me.drag * me.dt).exp(), rotation)
    }

    /// How a bound body ends a move, in which a wall or an edge may have deflected it.
    pub fn settled(self, me: &Me, drive: Drive, moved: Move) -> Pose {
        let (facing, mut rotation) = (facing_after(me, drive.rotation), drive.rotation);
        let covered = me.offset_to(moved.position).xy().length() / me.dt;
        if !me.is_moving(moved.velocity - drive.velocity) {
            if is_explicit(me) && self.turning_radius > 0.0 {
                // The move was at the old velocity, which a wall may have stopped although the new
                // one is free.
                let made = sign(me.rotation) * me.rotation.abs().min(covered / self.turning_radius);
                let orientation = within_a_turn(me.orientation + made * me.dt);
                let velocity = in_frame(in_frame(drive.velocity, facing), -orientation);
                return Pose { velocity, orientation, rotation };
            }
            return Pose { velocity: drive.velocity, orientation: facing, rotation };
        }
        let (before, mut after) =
            (in_frame(drive.velocity, facing), in_frame(moved.velocity, facing));
        // The way that the wall turns the nose. Square on, it is left.
        let away = side_of(after.y * side_of(before.x) + REST * me.max_speed);
        let mut turn = acting(me, rotation);
        if self.flies {
            if me.is_moving((after - before).with_z(0.0)) {
                rotation = away * self.turn_limit(me, before.length());
                turn = acting(me, rotation);
            }
            let level = (before.length_squared() - after.z * after.z).max(0.0).sqrt();
            after = Vec3::new(level, 0.0, after.z);
        } else if self.turning_radius > 0.0 {
            let most = self.turn_limit(me, covered.min(before.x.abs()));
            (turn, rotation) = match is_explicit(me) {
                true => (
                    turn.clamp(-most, most),
                    away * self.turn_limit(me, self.possible(me, after).x.abs()),
                ),
                false => (away * most, away * most),
            };
            if after.x * side_of(before.x) < STALLED * before.x.abs() {
                let way = -side_of(before.x) * BACK_OFF * self.turning_radius;
                me.remember(self.memory_field, Vec4::new(way, away, 0.0, 0.0));
            }
        }
        let orientation = within_a_turn(me.orientation + turn * me.dt);
        Pose { velocity: in_frame(self.possible(me, after), -orientation), orientation, rotation }
    }

    /// A flyer's up, rolled toward the bank at which lift alone would make its turn.
    pub fn banked(self, me: &Me, pose: &Pose) -> Vec3 {
        let forward = unit_or(pose.velocity, heading(pose.orientation));
        let level_up = up_beside(forward, Vec3::Z, pose.orientation);
        let inward = pose.velocity.xy().length() * pose.rotation;
        let balanced = (inward / me.plan.scene.gravity.max(1e-3)).atan();
        let lean = me.up.dot(Vec3::Z.cross(heading(me.orientation)));
        let last = (lean / (1.0 - lean * lean).max(1e-4).sqrt()).atan();
        let wanted = balanced.clamp(-self.most_bank, self.most_bank);
        let bank = last.lerp(wanted, 1.0 - (-me.dt / ROLL_TIME).exp());
        level_up * bank.cos() + level_up.cross(forward) * bank.sin()
    }
}

/// Takes the velocity that avoidance found safe as a second wish.
pub(crate) fn apply_avoidance(me: &Me, drive: Drive, safe: Vec3) -> Drive {
    let Some(chassis) = drive.chassis else { return Drive { velocity: safe, ..drive } };
    if me.plan.memory.has(AgentField::Height) && me.height().airborne {
        // With nothing to push against, it cannot turn either.
        return Drive { velocity: me.velocity, rotation: 0.0, ..drive };
    }
    if !me.is_moving(safe - drive.velocity) {
        return drive;
    }
    let own = in_frame(safe, facing_after(me, drive.rotation));
    // What cannot be done by a step to the side is done by turning.
    let beyond = own.y - own.y.clamp(-chassis.side_speed, chassis.side_speed);
    let end = if chassis.least_speed >= 0.0 { 1.0 } else { side_of(own.x) };
    let swerve = (beyond * end).atan2(own.x.abs().max(0.01 * me.max_speed + 1e-9));
    let first = chassis.driven(me, own, drive.rotation + swerve / me.dt);
    // The turn changes how much of the safe velocity lies ahead.
    chassis.driven(me, in_frame(safe, facing_after(me, first.rotation)), first.rotation)
}
