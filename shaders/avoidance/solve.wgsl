// The velocity nearest to a preferred one within half-planes and a top speed.
//
// Both optimisations are incremental: if the best velocity so far violates a further half-plane,
// the next best lies on that half-plane's border. Taking the most violated first needs few
// iterations, and each is a pass over all of `planes`, so nothing is indexed at run time.
#import shared/maths

// The velocities v with dot(v, xy) >= z.
alias HalfPlane = vec3f;

const UNCONSTRAINED = HalfPlane(0.0, 0.0, -FAR);
const NO_REFERENCE = HalfPlane(0.0, 0.0, 0.0);
// Borders that differ by a smaller angle are parallel.
const PARALLEL_ANGLE = 1e-6;
// As a share of the top speed, the violation that is put down to rounding.
const VIOLATION_TOLERANCE = 1e-6;

// The agents' half-planes, then the walls'.
var<private> planes: array<HalfPlane, PLANES>;

// One bit for each entry of `planes`.
alias PlaneSet = vec2u;

const NO_PLANES = PlaneSet(0u, 0u);
const WALL_PLANES = PlaneSet(~(0xffffffffu >> (32u - NEIGHBOURS)), 0xffffffffu);

fn plane_bit(at: u32) -> PlaneSet {
    return select(NO_PLANES, PlaneSet(1u << (at % 32u)), PlaneSet(0u, 1u) == PlaneSet(at / 32u));
}

fn has_plane(plane_set: PlaneSet, at: u32) -> bool {
    return any((plane_set & plane_bit(at)) != NO_PLANES);
}

fn violation(plane: HalfPlane, velocity: vec2f) -> f32 {
    return plane.z - dot(plane.xy, velocity);
}

// With a `reference`, an agent's half-plane becomes the velocities that violate it no more than
// they violate the reference.
fn plane_at(at: u32, reference: HalfPlane) -> HalfPlane {
    return planes[at] - select(NO_REFERENCE, reference, at < NEIGHBOURS);
}

struct ViolatedPlane {
    plane: HalfPlane,
    amount: f32,
    // The plane's bit; empty if no plane is violated.
    plane_set: PlaneSet,
}

// `of_reference` is the reference's violation. Taking that off, and not the reference itself, saves
// the registers of a second set of half-planes.
fn more_violated(worst: ViolatedPlane, at: u32, plane_set: PlaneSet, of_reference: f32, velocity: vec2f) -> ViolatedPlane {
    let amount = violation(planes[at], velocity) - select(0.0, of_reference, at < NEIGHBOURS);
    let wins = has_plane(plane_set, at) & (amount > worst.amount);
    return ViolatedPlane(select(worst.plane, planes[at], wins), select(worst.amount, amount, wins), select(worst.plane_set, plane_bit(at), wins));
}

fn most_violated(plane_set: PlaneSet, reference: HalfPlane, velocity: vec2f, above: f32) -> ViolatedPlane {
    var worst = ViolatedPlane(UNCONSTRAINED, above, NO_PLANES);
    #unroll
    for (var at = 0u; at < PLANES; at++) {
        worst = more_violated(worst, at, plane_set, violation(reference, velocity), velocity);
    }
    worst.plane -= select(NO_REFERENCE, reference, all((worst.plane_set & WALL_PLANES) == NO_PLANES));
    return worst;
}

// The part of an interval of the line `foot + t * along` that lies in a half-plane.
fn clipped_interval(interval: vec2f, foot: vec2f, along: vec2f, plane: HalfPlane, applies: bool) -> vec2f {
    let rate = dot(plane.xy, along);
    let rising = rate > -PARALLEL_ANGLE;
    let bound = violation(plane, foot) / select(rate, max(rate, PARALLEL_ANGLE), rising);
    return vec2f(
        select(interval.x, max(interval.x, bound), applies & rising),
        select(interval.y, min(interval.y, bound), applies & !rising),
    );
}

struct Solution {
    velocity: vec2f,
    exists: bool,
}

// The allowed velocity that is nearest to `wanted`.
fn nearest_allowed(wanted: vec2f, top_speed: f32, plane_set: PlaneSet, reference: HalfPlane) -> Solution {
    var best = Solution(limited(vec3f(wanted, 0.0), top_speed).xy, true);
    var taken = NO_PLANES;
    var next = most_violated(plane_set, reference, best.velocity, VIOLATION_TOLERANCE * top_speed);
    if any(next.plane_set != NO_PLANES) {
        loop {
            let border = next.plane * inverseSqrt(max(dot(next.plane.xy, next.plane.xy), PARALLEL_ANGLE * PARALLEL_ANGLE));
            let foot = border.xy * border.z;
            let along = vec2f(-border.y, border.x);
            let half_chord = sqrt(max(top_speed * top_speed - border.z * border.z, 0.0));
            var interval = vec2f(-half_chord, half_chord);
            #unroll
            for (var at = 0u; at < PLANES; at++) {
                interval = clipped_interval(interval, foot, along, plane_at(at, reference), has_plane(taken, at));
            }
            best.exists = (border.z <= top_speed) & (interval.x <= interval.y);
            best.velocity = foot + along * min(max(dot(wanted, along), interval.x), interval.y);
            taken |= next.plane_set;
            next = most_violated(plane_set & ~taken, reference, best.velocity, VIOLATION_TOLERANCE * top_speed);
            if !best.exists | all(next.plane_set == NO_PLANES) {
                break;
            }
        }
    }
    return best;
}

// A wanted velocity of this many top speeds is so far away that only its direction matters.
const DIRECTION_SCALE = 1e6;

// The allowed velocity that is nearest to `preferred`. If there is none, it is zero; or, if the agent
// `must_move`, the one that keeps to the walls' half-planes and minimises the worst violation of the
// agents'. One loop does both, since drivers would compile `nearest_allowed` once for each call.
fn solve(preferred: vec2f, top_speed: f32, must_move: bool) -> vec2f {
    var velocity = vec2f();
    var taken = WALL_PLANES;
    var next = ViolatedPlane(NO_REFERENCE, 0.0, NO_PLANES);
    loop {
        let is_first = all(next.plane_set == NO_PLANES);
        let wanted = select(next.plane.xy * (DIRECTION_SCALE * top_speed), preferred, is_first);
        let best = nearest_allowed(wanted, top_speed, select(taken, ~NO_PLANES, is_first), next.plane);
        // After the first round, only rounding can leave no solution.
        velocity = select(velocity, best.velocity, best.exists);
        if is_first & (best.exists | !must_move) {
            break;
        }
        taken |= next.plane_set;
        let worst = select(violation(next.plane, velocity) + VIOLATION_TOLERANCE * top_speed, -FAR, is_first);
        next = most_violated(~taken, NO_REFERENCE, velocity, worst);
        if all(next.plane_set == NO_PLANES) {
            break;
        }
    }
    return velocity;
}
