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
// A low shot must meet its target before that has gone this many times the range. A shot that is no
// faster than its target comes within the tolerance too, but ever later.
const LONGEST_CHASE = 100.0;
// The gentlest shot is this much faster than it must be. At the very limit, rounding would choose
// its elevation.
const SPEED_MARGIN = 1.002;
const SPEED_ITERATIONS = 4u;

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

// Whether there is no drag and the target is at rest.
fn is_in_a_vacuum(problem: Problem) -> bool {
    return problem.air.drag == 0.0 && problem.air.quadratic_drag == 0.0 && all(problem.drift == vec3f());
}

fn solve(problem: Problem) -> vec4f {
    let high = problem.high && problem.air.gravity >= MIN_GRAVITY;
    if !high && is_zero(problem.offset) {
        return vec4f(UP * problem.speed, 0.0);
    }
    if is_in_a_vacuum(problem) {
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

// A flight time with its shortfall and direction, and a time that is further toward the wanted arc's
// end of the bounds.
struct BestTime {
    time: f32,
    shortfall: f32,
    direction: vec3f,
    outside: f32,
}

// Searches for the time with the least shortfall, and stops at the first that has `enough`.
fn best_time(problem: Problem, high: bool, enough: f32) -> BestTime {
    let bounds = time_bounds(problem);
    let growth = exp2(log2(bounds.y / bounds.x) / f32(SAMPLES));
    let stride = select(growth, 1.0 / growth, high);
    var time = select(bounds.x, bounds.y, high);
    var direction = unit_or(problem.offset, UP);

    // Sample from the wanted arc's end of the bounds, until the muzzle speed is enough.
    var best = time;
    var least = FAR;
    for (var count = 0u; count < SAMPLES && least > enough; count++) {
        time *= stride;
        let shortfall = shortfall_at(problem, time, &direction);
        best = select(best, time, shortfall < least);
        least = min(least, shortfall);
    }

    // Near the limit of the range, such a time can lie between two samples: a golden-section
    // search.
    var outside = best / stride;
    var beyond = best * stride;
    for (var count = 0u; count < GOLDEN_SECTION_STEPS && least > enough; count++) {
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
    return BestTime(best, least, direction, outside);
}

// The least muzzle speed that reaches the target, with a margin; above the problem's own if that
// does not.
fn least_speed(hardest: Problem) -> f32 {
    var problem = hardest;
    if is_in_a_vacuum(problem) {
        return SPEED_MARGIN * sqrt(problem.air.gravity * max(problem.offset.z + length(problem.offset), 0.0));
    }
    // Quadratic drag takes less from a slower shot, so the speed falls toward the least from above.
    for (var count = 0u; count < select(SPEED_ITERATIONS, 1u, has_closed_form(problem.air)); count++) {
        problem.speed *= 1.0 + min(best_time(problem, false, -FAR).shortfall, 1.0);
    }
    return SPEED_MARGIN * problem.speed;
}

fn by_search(problem: Problem, high: bool) -> vec4f {
    let found = best_time(problem, high, 0.0);
    if found.shortfall > RANGE_TOLERANCE {
        return NO_SOLUTION;
    }
    var best = found.time;
    var outside = found.outside;
    var direction = found.direction;
    for (var count = 0u; count < HALVINGS; count++) {
        let middle = 0.5 * (outside + best);
        let reaches = shortfall_at(problem, middle, &direction) <= 0.0;
        best = select(best, middle, reaches);
        outside = select(middle, outside, reaches);
    }
    let residual = abs(shortfall_at(problem, best, &direction));
    let is_endless = !high && length(problem.drift) * best > LONGEST_CHASE * length(problem.offset);
    return select(NO_SOLUTION, vec4f(direction * problem.speed, best), residual <= SOLUTION_TOLERANCE && !is_endless);
}
