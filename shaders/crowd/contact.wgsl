// Keeps bodies apart. The two of a pair divide the gap between them, and neither moves further than
// its share in a step. Standing still always keeps to that, so it holds in any crush and at any
// `dt`, with no rounds of correction.
#import crowd/neighbours

// Seconds in which a gap may close, or an overlap must.
const CONTACT_SECONDS = 0.15;
// An overlap of less than this share of the two radii is left alone, so that a heap can rest.
const RESTING_OVERLAP = 1e-3;
// Each is given its share of the gap as if it closed faster by this many radii a second.
const LEAST_CLOSING = 0.1;
// The share of its speed that an agent keeps however many others it cannot consider.
const LEAST_SPEED_SHARE = 0.15;
// The share of its speed at which a body that cannot slide may still graze another.
const GRAZING_SPEED_SHARE = 0.002;

// How far into each other two pedestrians may go. Those who rest or have arrived stand clear.
fn squeeze(p: OrcaParams, stance: u32, it: NearBody) -> f32 {
    return select(0.0, min(p.squeeze, it.params.squeeze) * it.radii, HAS_PEDESTRIANS && min(stance, it.signal.stance) >= TRAVELLING);
}

fn contact_plane(me: Me, p: OrcaParams, stance: u32, it: NearBody) -> HalfPlane {
    let closing = dot(me.velocity.xy, it.direction);
    let receding = dot(it.velocity, it.direction);
    let seconds = max(CONTACT_SECONDS, world.dt);
    var gap = it.gap + squeeze(p, stance, it) - select(0.0, (closing - receding) * world.dt, EXPLICIT);
    gap = max(gap, 0.0) + min(gap + RESTING_OVERLAP * it.radii, 0.0);
    let least = LEAST_CLOSING * it.radii + 1e-6;
    let mine = max(closing, 0.0) + least;
    let theirs = max(-receding, 0.0) + least;
    // One this far away may have left the agent out, and then counts on half of the gap.
    let share = min(mine / (mine + theirs), select(1.0, 0.5, gap > 0.5 * left_out_gap));
    let by_shares = select(min(gap * share / world.dt, max(receding, 0.0) + gap / seconds), 0.5 * gap / seconds, gap < 0.0);
    let takes_no_share = (it.params.is_crowd == 0u) | (it.params.cannot_yield != 0u);
    return HalfPlane(-it.direction, -select(by_shares, receding + gap / seconds, takes_no_share));
}

// Fills the agents' half-planes, and returns whether any of them forbids standing still.
fn add_contact_planes(me: Me, p: OrcaParams, stance: u32) -> bool {
    var must_move = false;
    clear_agent_planes();
    for (var left = near_entries; left != 0u; left = without_first(left)) {
        let it = first_neighbour(me, left);
        let plane = contact_plane(me, p, stance, it);
        set_agent_plane(left, plane);
        must_move |= plane.z > 0.0;
        deepest_overlap = max(deepest_overlap, -it.gap);
    }
    count_overlap();
    return must_move;
}

// The speed at which the agent cannot reach any of those that `max_neighbours` left out.
fn safe_speed(me: Me) -> f32 {
    return clamp(0.5 * min(left_out_gap, NO_PLACE) / world.dt, LEAST_SPEED_SHARE * me.max_speed, me.max_speed);
}

// The velocity nearest to `wanted` that slides along whatever it touches.
fn sliding(me: Me, wanted: vec2f, must_move: bool) -> vec2f {
    return solve(wanted, safe_speed(me), must_move);
}

fn speed_against(me: Me, plane: HalfPlane, direction: vec2f) -> f32 {
    let closing = -dot(plane.xy, direction);
    let most = clamp(GRAZING_SPEED_SHARE * me.max_speed - plane.z, 0.0, NO_PLACE);
    return select(NO_PLACE, most / max(closing, 1e-6), closing > 1e-6);
}

// The greatest speed along a unit `direction` for a body that cannot slide.
fn speed_without_sliding(me: Me, direction: vec2f) -> f32 {
    var speed = safe_speed(me);
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        speed = min(speed, speed_against(me, planes[at], direction));
    }
    return speed;
}
