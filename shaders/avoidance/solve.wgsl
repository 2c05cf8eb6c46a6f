// The velocity nearest to a preferred one within half-planes and a top speed.
//
// Both programs are incremental: if the best velocity so far breaks a further half-plane, the next
// lies on its border. Taking the most broken one first needs few rounds, and each round is a
// pass over all slots, so nothing is indexed at run time.
// needs shared/maths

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
alias Slots = vec2u;

const WALL_SLOTS = Slots(~(0xffffffffu >> (32u - NEIGHBOURS)), 0xffffffffu);

fn only(slot: u32) -> Slots {
    return select(Slots(), Slots(1u << (slot % 32u)), Slots(0u, 1u) == Slots(slot / 32u));
}

fn has(slots: Slots, slot: u32) -> bool {
    return any((slots & only(slot)) != Slots());
}

fn violation(plane: HalfPlane, velocity: vec2f) -> f32 {
    return plane.z - dot(plane.xy, velocity);
}

// With a `rival`, an agent's half-plane becomes the velocities that break it no more than the rival.
fn plane_at(slot: u32, rival: HalfPlane) -> HalfPlane {
    return planes[slot] - select(HalfPlane(), rival, slot < NEIGHBOURS);
}

struct Broken {
    plane: HalfPlane,
    by: f32,
    // Empty if there is none.
    slots: Slots,
}

fn worse(worst: Broken, slot: u32, among: Slots, rival: HalfPlane, velocity: vec2f) -> Broken {
    let plane = plane_at(slot, rival);
    let by = violation(plane, velocity);
    let wins = has(among, slot) & (by > worst.by);
    return Broken(select(worst.plane, plane, wins), select(worst.by, by, wins), select(worst.slots, only(slot), wins));
}

fn most_broken(among: Slots, rival: HalfPlane, velocity: vec2f, above: f32) -> Broken {
    var worst = Broken(ANYWHERE, above, Slots());
    for (var slot = 0u; slot < PLANES; slot++) { worst = worse(worst, slot, among, rival, velocity); }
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
fn nearest_allowed(wanted: vec2f, top_speed: f32, among: Slots, rival: HalfPlane) -> Solution {
    var best = Solution(limited(vec3f(wanted, 0.0), top_speed).xy, true);
    var taken = Slots();
    var next = most_broken(among, rival, best.velocity, SLACK * top_speed);
    if any(next.slots != Slots()) {
        loop {
            let border = next.plane * inverseSqrt(max(dot(next.plane.xy, next.plane.xy), PARALLEL * PARALLEL));
            let foot = border.xy * border.z;
            let along = vec2f(-border.y, border.x);
            let half_chord = sqrt(max(top_speed * top_speed - border.z * border.z, 0.0));
            var stretch = vec2f(-half_chord, half_chord);
            for (var slot = 0u; slot < PLANES; slot++) { stretch = clipped(stretch, foot, along, plane_at(slot, rival), has(taken, slot)); }
            best.exists = (border.z <= top_speed) & (stretch.x <= stretch.y);
            best.velocity = foot + along * min(max(dot(wanted, along), stretch.x), stretch.y);
            taken |= next.slots;
            next = most_broken(among & ~taken, rival, best.velocity, SLACK * top_speed);
            continuing {
                break if !best.exists | all(next.slots == Slots());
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
    var taken = WALL_SLOTS;
    var next = most_broken(~taken, HalfPlane(), velocity, -FAR);
    while any(next.slots != Slots()) {
        let best = nearest_allowed(next.plane.xy * (DISTANT * top_speed), top_speed, taken, next.plane);
        // Only rounding can leave no solution.
        velocity = select(velocity, best.velocity, best.exists);
        taken |= next.slots;
        next = most_broken(~taken, HalfPlane(), velocity, violation(next.plane, velocity) + SLACK * top_speed);
    }
    return velocity;
}

fn solve(preferred: vec2f, top_speed: f32) -> vec2f {
    let best = nearest_allowed(preferred, top_speed, ~Slots(), HalfPlane());
    if best.exists {
        return best.velocity;
    }
    return least_violation(top_speed);
}
