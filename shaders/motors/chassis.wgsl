// Holds a body that is bound to its facing to what it can do, whatever asks: its motor, avoidance or a wall.
#import motors/drive motors/edges motors/request shared/height

// A car that keeps less than this share of its speed in a contact backs off, by this many turning radii.
const STALLED = 0.5;
const BACK_OFF = 0.8;
// Seconds that a flyer takes to roll most of the way into a bank.
const ROLL_TIME = 0.25;

fn side_of(number: f32) -> f32 {
    return select(1.0, -1.0, number < 0.0);
}

// The angle of a velocity above the level.
fn climb_of(velocity: vec3f) -> f32 {
    return select(0.0, bearing(vec3f(length(velocity.xy), velocity.z, 0.0)), VOLUME && !is_zero(velocity));
}

fn climbing(speed: f32, climb: f32) -> vec3f {
    return in_space(vec3f(cos(climb), 0.0, sin(climb)) * speed);
}

// The fastest turn at a speed. Grip holds the sideways acceleration to the agent's greatest.
fn turn_limit(me: Me, chassis: Chassis, speed: f32) -> f32 {
    let most = min(chassis.most_rotation, me.max_acceleration / max(speed, 1e-9));
    return select(most, min(most, speed / max(chassis.turning_radius, 1e-9)), chassis.turning_radius > 0.0);
}

// The nearest that the body can do to a velocity in its own frame.
fn possible(me: Me, chassis: Chassis, velocity: vec3f) -> vec3f {
    if chassis.flies {
        let speed = clamp(length(velocity.xz), chassis.least_speed, me.max_speed);
        return climbing(speed, clamp(climb_of(velocity), -chassis.most_climb, chassis.most_climb));
    }
    let side = clamp(velocity.y, -chassis.side_speed, chassis.side_speed);
    return limited(vec3f(max(velocity.x, chassis.least_speed), side, 0.0), me.max_speed);
}

// Within a turn, or a long step would round the velocity and the facing apart.
fn facing_after(me: Me, rotation: f32) -> f32 {
    return within_a_turn(me.orientation + select(rotation, me.rotation, EXPLICIT) * world.dt);
}

// Turns the body, and with it a velocity in its own frame.
fn driven(me: Me, chassis: Chassis, velocity: vec3f, rotation: f32) -> Drive {
    let own = possible(me, chassis, velocity);
    let most = turn_limit(me, chassis, length(own));
    let allowed = clamp(rotation, -most, most);
    return Drive(in_frame(own, -facing_after(me, allowed)), allowed, true, chassis);
}

// Speeds a body on the ground toward a velocity in its own frame.
fn paced(me: Me, chassis: Chassis, asked: Request, wanted: vec2f, rotation: f32) -> Drive {
    let own = possible(me, chassis, in_frame(me.velocity, me.orientation));
    let change = limited((possible(me, chassis, vec3f(wanted, 0.0)) - own) / asked.response, me.max_acceleration);
    return driven(me, chassis, (own + change * world.dt) * exp(-me.drag * world.dt), rotation);
}

// Takes the velocity that avoidance found safe as a second wish.
fn apply_avoidance(me: Me, drive: Drive, safe: vec3f) -> Drive {
    if !drive.chassis.is_bound {
        return Drive(safe, drive.rotation, drive.turning, drive.chassis);
    }
    if HAS_HEIGHT && height_of(me).airborne {
        // With nothing to push against, it cannot turn either.
        return Drive(me.velocity, 0.0, true, drive.chassis);
    }
    if !is_moving(me, safe - drive.velocity) {
        return drive;
    }
    let own = in_frame(safe, facing_after(me, drive.rotation));
    // What cannot be done by a step to the side is done by turning.
    let beyond = own.y - clamp(own.y, -drive.chassis.side_speed, drive.chassis.side_speed);
    let end = select(side_of(own.x), 1.0, drive.chassis.least_speed >= 0.0);
    let swerve = bearing(vec3f(max(abs(own.x), 0.01 * me.max_speed + 1e-9), beyond * end, 0.0));
    let turn = swerve / world.dt;
    let first = driven(me, drive.chassis, own, drive.rotation + turn);
    // The turn changes how much of the safe velocity lies ahead.
    return driven(me, drive.chassis, in_frame(safe, facing_after(me, first.rotation)), first.rotation);
}

struct Pose {
    velocity: vec3f,
    orientation: f32,
    rotation: f32,
}

// How a bound body ends a move, in which a wall or an edge may have deflected it.
fn settled(me: Me, drive: Drive, moved: Move) -> Pose {
    let chassis = drive.chassis;
    var turn = select(drive.rotation, me.rotation, EXPLICIT);
    let facing = facing_after(me, drive.rotation);
    let covered = length(offset_between(me.position, moved.position).xy) / world.dt;
    if !is_moving(me, moved.velocity - drive.velocity) {
        if EXPLICIT && chassis.turning_radius > 0.0 {
            // The move was at the old velocity, which a wall may have stopped although the new one is free.
            let made = sign(turn) * min(abs(turn), covered / chassis.turning_radius);
            let orientation = within_a_turn(me.orientation + made * world.dt);
            return Pose(in_frame(in_frame(drive.velocity, facing), -orientation), orientation, drive.rotation);
        }
        return Pose(drive.velocity, facing, drive.rotation);
    }
    let before = in_frame(drive.velocity, facing);
    var after = in_frame(moved.velocity, facing);
    // The way that the wall turns the nose. Square on, it is left.
    let away = side_of(after.y * side_of(before.x) + REST * me.max_speed);
    var rotation = drive.rotation;
    if chassis.flies {
        if is_moving(me, vec3f((after - before).xy, 0.0)) {
            rotation = away * turn_limit(me, chassis, length(before));
            turn = select(rotation, turn, EXPLICIT);
        }
        after = vec3f(sqrt(max(dot(before, before) - after.z * after.z, 0.0)), 0.0, after.z);
    } else if chassis.turning_radius > 0.0 {
        let most = turn_limit(me, chassis, min(covered, abs(before.x)));
        turn = select(away * most, clamp(turn, -most, most), EXPLICIT);
        rotation = select(turn, away * turn_limit(me, chassis, abs(possible(me, chassis, after).x)), EXPLICIT);
        if after.x * side_of(before.x) < STALLED * abs(before.x) {
            remember(me, chassis.memory_field, vec4f(-side_of(before.x) * BACK_OFF * chassis.turning_radius, away, 0.0, 0.0));
        }
    }
    let orientation = within_a_turn(me.orientation + turn * world.dt);
    return Pose(in_frame(possible(me, chassis, after), -orientation), orientation, rotation);
}

// A flyer's up, rolled toward the bank at which lift alone would make its turn.
fn banked(me: Me, chassis: Chassis, pose: Pose) -> vec3f {
    let forward = unit_or(pose.velocity, heading(pose.orientation));
    let level_up = up_beside(forward, UP, pose.orientation);
    let balanced = atan(length(pose.velocity.xy) * pose.rotation / max(world.gravity, 1e-3));
    let lean = dot(me.up, cross(UP, heading(me.orientation)));
    // Some GPUs have only a rough asin.
    let last = atan(lean * inverseSqrt(max(1.0 - lean * lean, 1e-4)));
    let wanted = clamp(balanced, -chassis.most_bank, chassis.most_bank);
    let bank = mix(last, wanted, 1.0 - exp(-world.dt / ROLL_TIME));
    return level_up * cos(bank) + cross(level_up, forward) * sin(bank);
}
