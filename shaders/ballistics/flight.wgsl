// A projectile's path. Drag only ever acts along the velocity, so the displacement is always
// x · (muzzle velocity) + y · g, and the velocity z · (muzzle velocity) + w · g. These four
// coefficients have a closed form without quadratic drag. With quadratic drag they advance by
// Runge-Kutta sub-steps, whose lengths depend on the flight alone.
#import shared/maths

const MAX_SUB_STEPS = 1024u;
const HALVINGS = 24u;

struct Air {
    gravity: f32,
    drag: f32,
    quadratic_drag: f32,
}

struct Flight {
    air: Air,
    velocity: vec3f,
}

struct Progress {
    coefficients: vec4f,
    time: f32,
}

const AT_THE_MUZZLE = Progress(vec4f(0.0, 0.0, 1.0, 0.0), 0.0);

fn has_closed_form(air: Air) -> bool {
    return !QUADRATIC_DRAG || air.quadratic_drag == 0.0;
}

fn linear_coefficients(drag: f32, time: f32) -> vec4f {
    let x = drag * time;
    // The closed form loses precision for small x, so its Taylor series is used there.
    let tail = 1.0 / 24.0 - x * (1.0 / 120.0 - x * (1.0 / 720.0 - x / 5040.0));
    var fall = time * time * (0.5 - x * (1.0 / 6.0 - x * tail));
    var reach = time - drag * fall;
    if x >= 0.3 {
        reach = (1.0 - decay(x)) / drag;
        fall = (time - reach) / drag;
    }
    return vec4f(reach, fall, decay(x), reach);
}

fn flight_travel(flight: Flight, coefficients: vec4f) -> vec3f {
    return flight.velocity * coefficients.x - UP * (flight.air.gravity * coefficients.y);
}

fn flight_velocity(flight: Flight, coefficients: vec4f) -> vec3f {
    return flight.velocity * coefficients.z - UP * (flight.air.gravity * coefficients.w);
}

fn rates(flight: Flight, coefficients: vec4f) -> vec4f {
    let braking = flight.air.drag + flight.air.quadratic_drag * length(flight_velocity(flight, coefficients));
    return vec4f(coefficients.zw, -braking * coefficients.z, 1.0 - braking * coefficients.w);
}

// The length of the next sub-step: a fraction of the time that drag or gravity needs to change the
// velocity much. With a closed form, each sub-step after the first doubles the time.
fn sub_step(flight: Flight, node: Progress) -> f32 {
    let air = flight.air;
    if has_closed_form(air) {
        return max(node.time, 1.0);
    }
    let speed = length(flight_velocity(flight, node.coefficients));
    let turning = air.gravity / max(max(speed, 0.2 * length(flight.velocity)), max(0.01 * air.gravity, 1e-9));
    return 0.3 / max(air.drag + air.quadratic_drag * speed + sqrt(air.quadratic_drag * air.gravity) + turning, 1e-9);
}

// The coefficients at a time that is at most one sub-step after `node`.
fn coefficients_at(flight: Flight, node: Progress, time: f32) -> vec4f {
    if has_closed_form(flight.air) {
        return linear_coefficients(flight.air.drag, time);
    }
    let span = time - node.time;
    let first = rates(flight, node.coefficients);
    let second = rates(flight, node.coefficients + first * (0.5 * span));
    let third = rates(flight, node.coefficients + second * (0.5 * span));
    let fourth = rates(flight, node.coefficients + third * span);
    return node.coefficients + (first + 2.0 * (second + third) + fourth) * (span / 6.0);
}

// The end of the last whole sub-step before `time`. The result's time is negative if `most`
// sub-steps do not get there.
fn node_before(flight: Flight, known: Progress, time: f32, most: u32) -> Progress {
    if has_closed_form(flight.air) {
        return known;
    }
    var node = known;
    for (var count = 0u; count < most; count++) {
        let next = node.time + sub_step(flight, node);
        if next > time {
            return node;
        }
        node = Progress(coefficients_at(flight, node, next), next);
    }
    return Progress(node.coefficients, -1.0);
}

fn is_down(flight: Flight, height: f32, coefficients: vec4f) -> bool {
    return height + flight_travel(flight, coefficients).z <= 0.0 && flight_velocity(flight, coefficients).z <= 0.0;
}

// The x, y and time at which the projectile lands. The time is negative if it never does.
fn landing_of(flight: Flight, start: vec3f) -> vec3f {
    let never = vec3f(0.0, 0.0, -1.0);
    if flight.air.gravity == 0.0 && flight.velocity.z >= 0.0 {
        return never;
    }
    var node = AT_THE_MUZZLE;
    var late = 0.0;
    for (var count = 1u; ; count++) {
        late = node.time + sub_step(flight, node);
        let coefficients = coefficients_at(flight, node, late);
        if is_down(flight, start.z, coefficients) {
            break;
        }
        if late > 1e9 || count == MAX_SUB_STEPS {
            return never;
        }
        node = Progress(coefficients, late);
    }
    var early = node.time;
    for (var count = 0u; count < HALVINGS; count++) {
        let middle = 0.5 * (early + late);
        let down = is_down(flight, start.z, coefficients_at(flight, node, middle));
        early = select(middle, early, down);
        late = select(late, middle, down);
    }
    let end = start + flight_travel(flight, coefficients_at(flight, node, early));
    return select(never, vec3f(end.xy, early), start.z >= 0.0 || end.z >= 0.0);
}
