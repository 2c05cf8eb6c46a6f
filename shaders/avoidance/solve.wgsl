// The velocity nearest to a preferred one within half-planes and a top speed.
//
// Both programs are incremental: if the best velocity so far breaks a further half-plane, the next
// lies on its border. Taking the most broken one first needs few rounds, and each round is a
// pass over all slots, so nothing is indexed at run time.
#import shared/maths

// The velocities v with dot(v, xy) >= z.
alias HalfPlane = vec3f;

const ANYWHERE = HalfPlane(0.0, 0.0, -FAR);
// Borders that differ by a smaller angle are parallel.
const PARALLEL = 1e-6;
// As a share of the top speed, the violation that is put down to rounding.
const SLACK = 1e-6;

// The agents' half-planes, then the walls'.
var<private> planes: array<HalfPlane, PLANES>;

// One bit for each slot.
alias PlaneSet = vec2u;

const WALL_PLANES = PlaneSet(~(0xffffffffu >> (32u - NEIGHBOURS)), 0xffffffffu);

fn only(at: u32) -> PlaneSet {
    return select(PlaneSet(), PlaneSet(1u << (at % 32u)), PlaneSet(0u, 1u) == PlaneSet(at / 32u));
}

fn has(among: PlaneSet, at: u32) -> bool {
    return any((among & only(at)) != PlaneSet());
}

fn violation(plane: HalfPlane, velocity: vec2f) -> f32 {
    return plane.z - dot(plane.xy, velocity);
}

// With a `rival`, an agent's half-plane becomes the velocities that break it no more than the rival.
fn plane_at(at: u32, rival: HalfPlane) -> HalfPlane {
    return planes[at] - select(HalfPlane(), rival, at < NEIGHBOURS);
}

struct Broken {
    plane: HalfPlane,
    by: f32,
    // Empty if there is none.
    among: PlaneSet,
}

fn worse(worst: Broken, at: u32, among: PlaneSet, rival: HalfPlane, velocity: vec2f) -> Broken {
    let plane = plane_at(at, rival);
    let by = violation(plane, velocity);
    let wins = has(among, at) & (by > worst.by);
    return Broken(select(worst.plane, plane, wins), select(worst.by, by, wins), select(worst.among, only(at), wins));
}

fn most_broken(among: PlaneSet, rival: HalfPlane, velocity: vec2f, above: f32) -> Broken {
    var worst = Broken(ANYWHERE, above, PlaneSet());
    #unroll
    for (var at = 0u; at < PLANES; at++) {
        worst = worse(worst, at, among, rival, velocity);
    }
    return worst;
}

// The part of a stretch of the line `foot + t * along` that lies in a half-plane.
fn clipped(stretch: vec2f, foot: vec2f, along: vec2f, plane: HalfPlane, applies: bool) -> vec2f {
    let rate = dot(plane.xy, along);
    let rising = rate > -PARALLEL;
    let bound = violation(plane, foot) / select(rate, max(rate, PARALLEL), rising);
    return vec2f(
        select(stretch.x, max(stretch.x, bound), applies & rising),
        select(stretch.y, min(stretch.y, bound), applies & !rising),
    );
}

struct Solution {
    velocity: vec2f,
    exists: bool,
}

// The allowed velocity that is nearest to `wanted`.
fn nearest_allowed(wanted: vec2f, top_speed: f32, among: PlaneSet, rival: HalfPlane) -> Solution {
    var best = Solution(limited(vec3f(wanted, 0.0), top_speed).xy, true);
    var taken = PlaneSet();
    var next = most_broken(among, rival, best.velocity, SLACK * top_speed);
    if any(next.among != PlaneSet()) {
        loop {
            let border = next.plane * inverseSqrt(max(dot(next.plane.xy, next.plane.xy), PARALLEL * PARALLEL));
            let foot = border.xy * border.z;
            let along = vec2f(-border.y, border.x);
            let half_chord = sqrt(max(top_speed * top_speed - border.z * border.z, 0.0));
            var stretch = vec2f(-half_chord, half_chord);
            #unroll
            for (var at = 0u; at < PLANES; at++) {
                stretch = clipped(stretch, foot, along, plane_at(at, rival), has(taken, at));
            }
            best.exists = (border.z <= top_speed) & (stretch.x <= stretch.y);
            best.velocity = foot + along * min(max(dot(wanted, along), stretch.x), stretch.y);
            taken |= next.among;
            next = most_broken(among & ~taken, rival, best.velocity, SLACK * top_speed);
            continuing {
                break if !best.exists | all(next.among == PlaneSet());
            }
        }
    }
    return best;
}

// A wanted velocity of this many top speeds stands for a direction.
const DISTANT = 1e6;

// The velocity that keeps to the walls' half-planes and breaks the worst of the others least.
fn least_violation(top_speed: f32) -> vec2f {
    var velocity = vec2f();
    var taken = WALL_PLANES;
    var next = most_broken(~taken, HalfPlane(), velocity, -FAR);
    while any(next.among != PlaneSet()) {
        let best = nearest_allowed(next.plane.xy * (DISTANT * top_speed), top_speed, taken, next.plane);
        // Only rounding can leave no solution.
        velocity = select(velocity, best.velocity, best.exists);
        taken |= next.among;
        next = most_broken(~taken, HalfPlane(), velocity, violation(next.plane, velocity) + SLACK * top_speed);
    }
    return velocity;
}

fn solve(preferred: vec2f, top_speed: f32) -> vec2f {
    let best = nearest_allowed(preferred, top_speed, ~PlaneSet(), HalfPlane());
    if best.exists {
        return best.velocity;
    }
    return least_violation(top_speed);
}
