// The limits of a body that is bound to its facing. They apply to every change of motion, whether
// it comes from the motor, from avoidance or from a wall.
#import motors/drive motors/edges motors/request shared/height

// A car backs off after a contact that leaves it less than this share of its speed.
const STALL_SPEED_SHARE = 0.5;
// How far a stalled car backs off, in turning radii.
const BACK_OFF_RADII = 0.8;
// Seconds that a flyer takes to roll most of the way into a bank.
const ROLL_TIME = 0.25;
// The share by which rounding can change a velocity on its way into the body's frame and back. A
// smaller change is dropped, or a body that goes straight would gain or lose it in every step.
const FRAME_ROUNDING = 5e-7;

fn side_of(number: f32) -> f32 {
    return select(1.0, -1.0, number < 0.0);
}

// The angle of a velocity above the level.
fn climb_of(velocity: vec3f) -> f32 {
    return select(0.0, bearing(vec3f(length(velocity.xy), velocity.z, 0.0)), VOLUME && !is_zero(velocity));
}

fn climbing_velocity(speed: f32, climb: f32) -> vec3f {
    return in_space(heading(climb).xzy * speed);
}

// The fastest turn at a speed. Grip holds the sideways acceleration to the agent's greatest.
fn turn_limit(me: Me, chassis: Chassis, speed: f32) -> f32 {
    let most = min(chassis.max_rotation, me.max_acceleration / max(speed, 1e-9));
    return select(most, min(most, speed / max(chassis.turning_radius, 1e-9)), chassis.turning_radius > 0.0);
}

// The nearest velocity that the chassis allows. Both velocities are in the body's frame.
fn feasible_velocity(me: Me, chassis: Chassis, velocity: vec3f) -> vec3f {
    if chassis.flies {
        let speed = clamp(length(velocity.xz), chassis.min_speed, me.max_speed);
        return climbing_velocity(speed, clamp(climb_of(velocity), -chassis.max_climb, chassis.max_climb));
    }
    let side = clamp(velocity.y, -chassis.side_speed, chassis.side_speed);
    return limited(vec3f(max(velocity.x, chassis.min_speed), side, 0.0), me.max_speed);
}

// Wrapped to ±π, or after a long step rounding would make the velocity and the facing disagree.
fn facing_after(me: Me, rotation: f32) -> f32 {
    return within_a_turn(me.orientation + select(rotation, me.rotation, EXPLICIT) * world.dt);
}

// Turns the body, and with it a velocity in its own frame.
fn drive_at(me: Me, chassis: Chassis, velocity: vec3f, rotation: f32) -> Drive {
    let local = feasible_velocity(me, chassis, velocity);
    let most = turn_limit(me, chassis, length(local));
    let allowed = clamp(rotation, -most, most);
    let next = in_frame(local, -facing_after(me, allowed));
    let change = next - me.velocity;
    let is_rounding = dot(change, change) < FRAME_ROUNDING * FRAME_ROUNDING * dot(next, next);
    return Drive(select(next, me.velocity, is_rounding), allowed, true, chassis);
}

// The same drive at a share of its speed.
fn slowed(me: Me, drive: Drive, share: f32) -> Drive {
    return drive_at(me, drive.chassis, in_frame(drive.velocity, facing_after(me, drive.rotation)) * share, drive.rotation);
}

// Accelerates a body on the ground toward a velocity in its own frame.
fn drive_toward(me: Me, chassis: Chassis, request: Request, wanted: vec2f, rotation: f32) -> Drive {
    let local = feasible_velocity(me, chassis, in_frame(me.velocity, me.orientation));
    let change = limited((feasible_velocity(me, chassis, vec3f(wanted, 0.0)) - local) / request.response, me.max_acceleration);
    return drive_at(me, chassis, (local + change * world.dt) * decay(me.drag * world.dt), rotation);
}

// Takes the velocity that avoidance found safe as a second wish.
fn apply_avoidance(me: Me, drive: Drive, safe: vec3f) -> Drive {
    if !drive.chassis.is_bound_to_facing {
        return Drive(safe, drive.rotation, drive.turning, drive.chassis);
    }
    if HAS_HEIGHT && height_of(me).airborne {
        // An airborne body has nothing to push against, so it can neither accelerate nor turn.
        return Drive(me.velocity, 0.0, true, drive.chassis);
    }
    if !is_moving(me, safe - drive.velocity) {
        return drive;
    }
    let local = in_frame(safe, facing_after(me, drive.rotation));
    // What cannot be done by a step to the side is done by turning.
    let beyond = local.y - clamp(local.y, -drive.chassis.side_speed, drive.chassis.side_speed);
    let travel_sign = select(side_of(local.x), 1.0, drive.chassis.min_speed >= 0.0);
    let swerve = bearing(vec3f(max(abs(local.x), 0.01 * me.max_speed + 1e-9), beyond * travel_sign, 0.0));
    let turn = swerve / world.dt;
    let first = drive_at(me, drive.chassis, local, drive.rotation + turn);
    // The turn changes how much of the safe velocity lies ahead.
    return drive_at(me, drive.chassis, in_frame(safe, facing_after(me, first.rotation)), first.rotation);
}

struct Pose {
    velocity: vec3f,
    orientation: f32,
    rotation: f32,
}

// The body's pose after a move, in which a wall or an edge may have deflected it.
fn final_pose(me: Me, drive: Drive, moved: Move) -> Pose {
    let chassis = drive.chassis;
    var turn = select(drive.rotation, me.rotation, EXPLICIT);
    let facing = facing_after(me, drive.rotation);
    let ground_speed = length(offset_between(me.position, moved.position).xy) / world.dt;
    if !is_moving(me, moved.velocity - drive.velocity) {
        if EXPLICIT && chassis.turning_radius > 0.0 {
            // The move was at the old velocity, which a wall may have stopped although the new one is free.
            let achieved = sign(turn) * min(abs(turn), ground_speed / chassis.turning_radius);
            let orientation = within_a_turn(me.orientation + achieved * world.dt);
            return Pose(in_frame(in_frame(drive.velocity, facing), -orientation), orientation, drive.rotation);
        }
        return Pose(drive.velocity, facing, drive.rotation);
    }
    let before = in_frame(drive.velocity, facing);
    var after = in_frame(moved.velocity, facing);
    // The side to which the wall turns the nose; left in a head-on contact.
    let away = side_of(after.y * side_of(before.x) + REST_SPEED_SHARE * me.max_speed);
    var rotation = drive.rotation;
    if chassis.flies {
        if is_moving(me, vec3f((after - before).xy, 0.0)) {
            rotation = away * turn_limit(me, chassis, length(before));
            turn = select(rotation, turn, EXPLICIT);
        }
        after = vec3f(sqrt(max(dot(before, before) - after.z * after.z, 0.0)), 0.0, after.z);
    } else if chassis.turning_radius > 0.0 {
        let most = turn_limit(me, chassis, min(ground_speed, abs(before.x)));
        turn = select(away * most, clamp(turn, -most, most), EXPLICIT);
        rotation = select(turn, away * turn_limit(me, chassis, abs(feasible_velocity(me, chassis, after).x)), EXPLICIT);
        if after.x * side_of(before.x) < STALL_SPEED_SHARE * abs(before.x) {
            remember(me, chassis.memory_field, vec4f(-side_of(before.x) * BACK_OFF_RADII * chassis.turning_radius, away, 0.0, 0.0));
        }
    }
    let orientation = within_a_turn(me.orientation + turn * world.dt);
    return Pose(in_frame(feasible_velocity(me, chassis, after), -orientation), orientation, rotation);
}

// A flyer's up, rolled toward the bank at which lift alone would make its turn.
fn banked_up(me: Me, chassis: Chassis, pose: Pose) -> vec3f {
    let forward = unit_or(pose.velocity, heading(pose.orientation));
    let level_up = orthogonal_up(forward, UP, pose.orientation);
    let balanced = bearing(vec3f(max(world.gravity, 1e-3), length(pose.velocity.xy) * pose.rotation, 0.0));
    let lean = dot(me.up, cross(UP, heading(me.orientation)));
    let last = bearing(vec3f(sqrt(max(1.0 - lean * lean, 1e-4)), lean, 0.0));
    let wanted = clamp(balanced, -chassis.max_bank, chassis.max_bank);
    let bank = heading(mix(last, wanted, 1.0 - decay(world.dt / ROLL_TIME)));
    return level_up * bank.x + cross(level_up, forward) * bank.y;
}
