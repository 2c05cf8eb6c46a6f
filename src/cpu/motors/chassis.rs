//! The limits of a body that is bound to its facing. They apply to every change of motion, whether
//! it comes from the motor, from avoidance or from a wall.

use super::drive::{Chassis, Drive};
use super::edges::Move;
use super::request::{Request, in_frame};
use crate::compile::AgentField;
use crate::cpu::shared::*;
use crate::scene::Integrator;
use glam::{FloatExt, Vec2, Vec3Swizzles};

/// A car backs off after a contact that leaves it less than this share of its speed.
const STALL_SPEED_SHARE: f32 = 0.5;
/// How far a stalled car backs off, in turning radii.
const BACK_OFF_RADII: f32 = 0.8;
/// Seconds that a flyer takes to roll most of the way into a bank.
const ROLL_TIME: f32 = 0.25;
/// The share by which rounding can change a velocity on its way into the body's frame and back. A
/// smaller change is dropped, or a body that goes straight would gain or lose it in every step.
const FRAME_ROUNDING: f32 = 5e-7;

pub(crate) fn side_of(number: f32) -> f32 {
    if number < 0.0 { -1.0 } else { 1.0 }
}

/// The angle of a velocity above the level.
pub(super) fn climb_of(velocity: Vec3) -> f32 {
    if is_zero(velocity) { 0.0 } else { velocity.z.atan2(velocity.xy().length()) }
}

pub(super) fn climbing_velocity(speed: f32, climb: f32) -> Vec3 {
    Vec3::new(climb.cos(), 0.0, climb.sin()) * speed
}

fn is_explicit(me: &Me) -> bool {
    me.plan.scene.integrator == Integrator::Explicit
}

/// The rotation that turns the body in this step, if it takes on `rotation`.
fn effective_rotation(me: &Me, rotation: f32) -> f32 {
    if is_explicit(me) { me.rotation } else { rotation }
}

/// Wrapped to ±π, or after a long step rounding would make the velocity and the facing disagree.
fn facing_after(me: &Me, rotation: f32) -> f32 {
    within_a_turn(me.orientation + effective_rotation(me, rotation) * me.dt)
}

pub(crate) struct Pose {
    pub velocity: Vec3,
    pub orientation: f32,
    pub rotation: f32,
}

impl Chassis {
    /// The fastest turn at a speed. Grip holds the sideways acceleration to the agent's greatest.
    pub(super) fn turn_limit(self, me: &Me, speed: f32) -> f32 {
        let most = self.max_rotation.min(me.max_acceleration / speed.max(1e-9));
        if self.turning_radius > 0.0 {
            most.min(speed / self.turning_radius.max(1e-9))
        } else {
            most
        }
    }

    /// The nearest velocity that the chassis allows. Both velocities are in the body's frame.
    fn feasible_velocity(self, me: &Me, velocity: Vec3) -> Vec3 {
        if self.flies {
            let speed = velocity.xz().length().clamp(self.min_speed, me.max_speed);
            return climbing_velocity(
                speed,
                climb_of(velocity).clamp(-self.max_climb, self.max_climb),
            );
        }
        let side = velocity.y.clamp(-self.side_speed, self.side_speed);
        limited(Vec3::new(velocity.x.max(self.min_speed), side, 0.0), me.max_speed)
    }

    /// Turns the body, and with it a velocity in its own frame.
    pub(super) fn drive_at(self, me: &Me, velocity: Vec3, rotation: f32) -> Drive {
        let local = self.feasible_velocity(me, velocity);
        let most = self.turn_limit(me, local.length());
        let rotation = rotation.clamp(-most, most);
        let next = in_frame(local, -facing_after(me, rotation));
        let is_rounding = next.distance(me.velocity) < FRAME_ROUNDING * next.length();
        let velocity = if is_rounding { me.velocity } else { next };
        Drive { velocity, rotation, turning: true, chassis: Some(self) }
    }

    /// The same drive at a share of its speed.
    pub fn slowed(self, me: &Me, drive: Drive, share: f32) -> Drive {
        let local = in_frame(drive.velocity, facing_after(me, drive.rotation));
        self.drive_at(me, local * share, drive.rotation)
    }

    /// Accelerates a body on the ground toward a velocity in its own frame.
    pub(super) fn drive_toward(
        self,
        me: &Me,
        request: &Request,
        wanted: Vec2,
        rotation: f32,
    ) -> Drive {
        let local = self.feasible_velocity(me, in_frame(me.velocity, me.orientation));
        let shortfall = self.feasible_velocity(me, wanted.extend(0.0)) - local;
        let change = limited(shortfall / request.response, me.max_acceleration);
        self.drive_at(me, (local + change * me.dt) * (-me.drag * me.dt).exp(), rotation)
    }

    /// The body's pose after a move, in which a wall or an edge may have deflected it.
    pub fn final_pose(self, me: &Me, drive: Drive, moved: Move) -> Pose {
        let (facing, mut rotation) = (facing_after(me, drive.rotation), drive.rotation);
        let ground_speed = me.offset_to(moved.position).xy().length() / me.dt;
        if !me.is_moving(moved.velocity - drive.velocity) {
            if is_explicit(me) && self.turning_radius > 0.0 {
                // The move was at the old velocity, which a wall may have stopped although the new
                // one is free.
                let achieved =
                    sign(me.rotation) * me.rotation.abs().min(ground_speed / self.turning_radius);
                let orientation = within_a_turn(me.orientation + achieved * me.dt);
                let velocity = in_frame(in_frame(drive.velocity, facing), -orientation);
                return Pose { velocity, orientation, rotation };
            }
            return Pose { velocity: drive.velocity, orientation: facing, rotation };
        }
        let (before, mut after) =
            (in_frame(drive.velocity, facing), in_frame(moved.velocity, facing));
        // The side to which the wall turns the nose; left in a head-on contact.
        let away = side_of(after.y * side_of(before.x) + REST_SPEED_SHARE * me.max_speed);
        let mut turn = effective_rotation(me, rotation);
        if self.flies {
            if me.is_moving((after - before).with_z(0.0)) {
                rotation = away * self.turn_limit(me, before.length());
                turn = effective_rotation(me, rotation);
            }
            let level = (before.length_squared() - after.z * after.z).max(0.0).sqrt();
            after = Vec3::new(level, 0.0, after.z);
        } else if self.turning_radius > 0.0 {
            let most = self.turn_limit(me, ground_speed.min(before.x.abs()));
            (turn, rotation) = match is_explicit(me) {
                true => (
                    turn.clamp(-most, most),
                    away * self.turn_limit(me, self.feasible_velocity(me, after).x.abs()),
                ),
                false => (away * most, away * most),
            };
            if after.x * side_of(before.x) < STALL_SPEED_SHARE * before.x.abs() {
                let back_off = -side_of(before.x) * BACK_OFF_RADII * self.turning_radius;
                me.remember(self.memory_field, Vec4::new(back_off, away, 0.0, 0.0));
            }
        }
        let orientation = within_a_turn(me.orientation + turn * me.dt);
        Pose {
            velocity: in_frame(self.feasible_velocity(me, after), -orientation),
            orientation,
            rotation,
        }
    }

    /// A flyer's up, rolled toward the bank at which lift alone would make its turn.
    pub fn banked_up(self, me: &Me, pose: &Pose) -> Vec3 {
        let forward = unit_or(pose.velocity, heading(pose.orientation));
        let level_up = orthogonal_up(forward, Vec3::Z, pose.orientation);
        let inward = pose.velocity.xy().length() * pose.rotation;
        let balanced = (inward / me.plan.scene.gravity.max(1e-3)).atan();
        let lean = me.up.dot(Vec3::Z.cross(heading(me.orientation)));
        let last = (lean / (1.0 - lean * lean).max(1e-4).sqrt()).atan();
        let wanted = balanced.clamp(-self.max_bank, self.max_bank);
        let bank = last.lerp(wanted, 1.0 - (-me.dt / ROLL_TIME).exp());
        level_up * bank.cos() + level_up.cross(forward) * bank.sin()
    }
}

/// Takes the velocity that avoidance found safe as a second wish.
pub(crate) fn apply_avoidance(me: &Me, drive: Drive, safe: Vec3) -> Drive {
    let Some(chassis) = drive.chassis else { return Drive { velocity: safe, ..drive } };
    if me.plan.memory.has(AgentField::Height) && me.height().airborne {
        // An airborne body has nothing to push against, so it can neither accelerate nor turn.
        return Drive { velocity: me.velocity, rotation: 0.0, ..drive };
    }
    if !me.is_moving(safe - drive.velocity) {
        return drive;
    }
    let local = in_frame(safe, facing_after(me, drive.rotation));
    // What cannot be done by a step to the side is done by turning.
    let beyond = local.y - local.y.clamp(-chassis.side_speed, chassis.side_speed);
    let travel_sign = if chassis.min_speed >= 0.0 { 1.0 } else { side_of(local.x) };
    let swerve = (beyond * travel_sign).atan2(local.x.abs().max(0.01 * me.max_speed + 1e-9));
    let first = chassis.drive_at(me, local, drive.rotation + swerve / me.dt);
    // The turn changes how much of the safe velocity lies ahead.
    chassis.drive_at(me, in_frame(safe, facing_after(me, first.rotation)), first.rotation)
}
