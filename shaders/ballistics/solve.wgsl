// Firing solutions. A resting target in a vacuum has a closed form. Otherwise each flight time
// implies one direction and one muzzle speed, and the search is for a time whose speed is the
// weapon's: the shortest such time for the low arc, the longest for the high one. Unlike the
// elevation, the time is well behaved straight up and down, and says where a moving target will be.
#import ballistics/flight

// With less gravity than this there is only one arc.
const MIN_GRAVITY = 1e-6;
const SAMPLES = 24u;
const GOLDEN_SECTION_STEPS = 20u;
const MAX_DIRECTION_ITERATIONS = 6u;
const MAX_TRIAL_SUB_STEPS = 128u;
// Tolerances, as fractions of the muzzle speed: the shortfall allowed at the limit of the range,
// and the error allowed in the final solution.
const RANGE_TOLERANCE = 1e-5;
const SOLUTION_TOLERANCE = 5e-4;

struct Problem {
    air: Air,
    offset: vec3f,
    // The target's velocity.
    drift: vec3f,
    speed: f32,
    high: bool,
}

// The muzzle velocity and the flight time, which is negative if there is no solution.
const NO_SOLUTION = vec4f(0.0, 0.0, 0.0, -1.0);

fn solve(problem: Problem) -> vec4f {
    let high = problem.high && problem.air.gravity >= MIN_GRAVITY;
    if !high && is_zero(problem.offset) {
        return vec4f(UP * problem.speed, 0.0);
    }
    if problem.air.drag == 0.0 && problem.air.quadratic_drag == 0.0 && all(problem.drift == vec3f()) {
        return in_a_vacuum(problem, high);
    }
    return by_search(problem, high);
}

// The roots of g²t⁴ − 4(s² − gΔz)t² + 4|Δ|², each in the form that keeps its precision.
fn in_a_vacuum(problem: Problem, high: bool) -> vec4f {
    let gravity = problem.air.gravity;
    let range = length(problem.offset);
    let squared = problem.speed * problem.speed;
    let middle = squared - gravity * problem.offset.z;
    let margin = middle - gravity * range;
    if margin < -1e-6 * squared {
        return NO_SOLUTION;
    }
    let sum = middle + sqrt(max(margin, 0.0)) * sqrt(max(middle + gravity * range, 0.0));
    let time = select(range * sqrt(2.0 / sum), sqrt(2.0 * sum) / max(gravity, MIN_GRAVITY), high);
    return vec4f(unit_or(problem.offset + UP * (0.5 * gravity * time * time), UP) * problem.speed, time);
}

// The fraction by which the muzzle speed is too low to meet the target at `time`. Quadratic drag
// depends a little on the direction, so `direction` is iterated until it converges.
fn shortfall_at(problem: Problem, time: f32, direction: ptr<function, vec3f>) -> f32 {
    var shortfall = FAR;
    for (var turns = 0u; turns < MAX_DIRECTION_ITERATIONS; turns++) {
        let flight = Flight(problem.air, *direction * problem.speed);
        let node = node_before(flight, AT_THE_MUZZLE, time, MAX_TRIAL_SUB_STEPS);
        if node.time < 0.0 {
            return FAR;
        }
        let coefficients = coefficients_at(flight, node, time);
        let wanted = problem.offset + problem.drift * time + UP * (problem.air.gravity * coefficients.y);
        shortfall = length(wanted) / max(problem.speed * coefficients.x, 1e-20) - 1.0;
        let turn = unit_or(wanted, UP) - *direction;
        *direction = unit_or(wanted, UP);
        if has_closed_form(problem.air) || length(turn) <= max(0.01 * abs(shortfall), 1e-6) {
            break;
        }
    }
    return shortfall;
}

// A lower and an upper bound on the time of any flight to the target.
fn time_bounds(problem: Problem) -> vec2f {
    let air = problem.air;
    let range = max(length(problem.offset), 1e-6);
    let closing = problem.speed + length(problem.drift);
    let falling = sqrt(2.0 * air.gravity * range);
    let shortest = 0.9 * range / (closing + 0.5 * falling);
    if air.gravity < MIN_GRAVITY {
        return vec2f(shortest, 1e4 * shortest);
    }
    let sinking = (air.drag + sqrt(air.quadratic_drag * air.gravity)) * range;
    return vec2f(shortest, 1.5 * (2.0 * closing + falling + sinking) / air.gravity);
}

fn by_search(problem: Problem, high: bool) -> vec4f {
    let bounds = time_bounds(problem);
    let growth = exp2(log2(bounds.y / bounds.x) / f32(SAMPLES));
    let stride = select(growth, 1.0 / growth, high);
    var time = select(bounds.x, bounds.y, high);
    var direction = unit_or(problem.offset, UP);

    // Sample from the wanted arc's end of the bounds, until the muzzle speed is enough.
    var best = time;
    var least = FAR;
    for (var count = 0u; count < SAMPLES && least > 0.0; count++) {
        time *= stride;
        let shortfall = shortfall_at(problem, time, &direction);
        best = select(best, time, shortfall < least);
        least = min(least, shortfall);
    }

    // Near the limit of the range, such a time can lie between two samples: a golden-section
    // search.
    var outside = best / stride;
    var beyond = best * stride;
    for (var count = 0u; count < GOLDEN_SECTION_STEPS && least > 0.0; count++) {
        let is_before = abs(outside - best) > abs(beyond - best);
        let probe = best + 0.382 * (select(beyond, outside, is_before) - best);
        let shortfall = shortfall_at(problem, probe, &direction);
        let is_better = shortfall < least;
        let end = select(probe, best, is_better);
        outside = select(end, outside, is_before == is_better);
        beyond = select(beyond, end, is_before == is_better);
        best = select(best, probe, is_better);
        least = min(least, shortfall);
    }
    if least > RANGE_TOLERANCE {
        return NO_SOLUTION;
    }

    for (var count = 0u; count < HALVINGS; count++) {
        let middle = 0.5 * (outside + best);
        let reaches = shortfall_at(problem, middle, &direction) <= 0.0;
        best = select(best, middle, reaches);
        outside = select(middle, outside, reaches);
    }
    let residual = abs(shortfall_at(problem, best, &direction));
    return select(NO_SOLUTION, vec4f(direction * problem.speed, best), residual <= SOLUTION_TOLERANCE);
}
