// What a car does in a crowd, since it cannot step aside. It manoeuvres as it does at a wall,
// through its motor's memory field, whose z is here the seconds for which a body has stopped it.
#import crowd/neighbours motors/chassis

// The tangent of the most that a car swerves from its way. For the rest it brakes.
const MAX_SWERVE = 0.5;
// The share of its acceleration that it plans to brake with.
const BRAKING_SHARE = 0.8;
// It stops this far from a body, in sums of their radii.
const STOPPING_GAP = 0.2;
// Below this share of its greatest speed it has stopped.
const STOPPED_SPEED_SHARE = 0.02;
// Seconds for which it waits before it tries the other gear; longer if it has the way.
const SECONDS_BLOCKED = 1.02;
const SECONDS_BLOCKED_WITH_THE_WAY = 3.02;
// How far it manoeuvres, in turning radii, and at what share of its greatest speed.
const MANOEUVRE_RADII = 0.35;
const MANOEUVRE_SPEED_SHARE = 0.3;
// It makes way by backing, unless the cosine between its course and its facing is above this.
const CLEARLY_FORWARD = 0.3;

fn has_stopped(me: Me, speed: f32) -> bool {
    return speed < STOPPED_SPEED_SHARE * me.max_speed;
}

// The part of a `course` that the car can drive.
fn drivable(me: Me, p: OrcaParams, wanted: vec2f, course: vec2f, is_pushed: bool) -> vec2f {
    let facing = me.forward.xy;
    let ahead = unit_2d(wanted);
    var manoeuvre = recall(me, p.manoeuvre_field);
    let along = dot(course, ahead);
    let must_make_way = is_pushed & (along <= 0.0) & !has_stopped(me, 0.6 * length(course));
    if must_make_way & (manoeuvre.x == 0.0) & has_stopped(me, length(me.velocity)) {
        let gear = side_of(dot(unit_2d(course), facing) - CLEARLY_FORWARD);
        manoeuvre = vec4f(gear * MANOEUVRE_RADII * p.turning_radius, side_of(perp_dot(facing, course) + 1e-4 * length(course)) * gear, 0.0, 0.0);
        remember(me, p.manoeuvre_field, manoeuvre);
    }
    if manoeuvre.x != 0.0 {
        return select(ahead, facing, must_make_way | all(ahead == vec2f())) * MANOEUVRE_SPEED_SHARE * me.max_speed;
    }
    let most = MAX_SWERVE * max(along, 0.0);
    return select(ahead * max(along, 0.0) + perp(ahead) * clamp(perp_dot(ahead, course), -most, most), course, must_make_way);
}

// The greatest speed along a unit `direction` from which the car can stop short of the neighbour.
fn stopping_speed(me: Me, direction: vec2f, it: NearBody) -> f32 {
    let braking = BRAKING_SHARE * me.max_acceleration;
    let away = dot(it.velocity, direction);
    // One that comes toward the car needs half of the room.
    let share = select(1.0, 0.5, (away < 0.0) & !is_standing(me, it.velocity));
    let room = share * max(room_along(it, direction, it.radii) - STOPPING_GAP * it.radii, 0.0);
    let lag = braking * world.dt;
    return sqrt(lag * lag + 2.0 * braking * room + max(away, 0.0) * max(away, 0.0)) - lag;
}

// The speed that the car may have if it tries `velocity` and contact allows `most`. After a while at
// a standstill it tries the other gear.
fn braked_speed(me: Me, p: OrcaParams, rank: f32, velocity: vec2f, most: f32) -> f32 {
    let facing = me.forward.xy;
    let gear = side_of(dot(velocity, facing));
    var stoppable = me.max_speed;
    var has_the_way = false;
    var is_worth_waiting = false;
    var side = 1.0;
    for (var left = seen_entries; left != 0u; left = without_first(left)) {
        let it = first_neighbour(me, left);
        let speed = stopping_speed(me, unit_2d(velocity), it);
        if speed < stoppable {
            stoppable = speed;
            has_the_way = (it.signal.rank < rank) & !is_unyielding(it, p);
            is_worth_waiting = (it.signal.stance == SETTLED) | !has_stopped(me, length(it.velocity));
            side = -side_of(perp_dot(facing, it.direction) + 1e-4) * gear;
        }
    }
    let speed = length(me.velocity);
    var manoeuvre = recall(me, p.manoeuvre_field);
    let is_blocked = has_stopped(me, speed) & has_stopped(me, min(stoppable, most)) & is_moving(me, vec3f(velocity, 0.0));
    manoeuvre.z = select(0.0, manoeuvre.z + world.dt, is_blocked);
    if (manoeuvre.x != 0.0) & (manoeuvre.z > SECONDS_BLOCKED) {
        manoeuvre = vec4f();
    } else if !is_worth_waiting & (manoeuvre.z > select(SECONDS_BLOCKED, SECONDS_BLOCKED_WITH_THE_WAY, has_the_way)) {
        manoeuvre = vec4f(-gear * MANOEUVRE_RADII * p.turning_radius, side, 0.0, 0.0);
    }
    remember(me, p.manoeuvre_field, manoeuvre);
    return min(most, max(stoppable, speed - me.max_acceleration * world.dt));
}

// A car that is slow or backs claims where its wheels lead, whichever way it would like to go.
fn car_claim(me: Me, claim: vec2f, velocity: vec2f) -> vec2f {
    let gear = side_of(dot(velocity, me.forward.xy));
    let is_bound = (is_standing(me, me.velocity.xy) | (gear < 0.0)) & is_moving(me, vec3f(velocity, 0.0));
    return select(claim, me.forward.xy * gear * length(claim), is_bound);
}
