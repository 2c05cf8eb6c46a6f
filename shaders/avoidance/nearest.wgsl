// The nearest agents, by their centres or by the gaps between bodies; ties by id.
#import avoidance/density bin/sweep

struct RankedNeighbour {
    rank: i32,
    // The searching agent's own index, in an empty entry.
    index: u32,
}

const VISITS_AT_ONCE = 2u;
const FIRST_RANK = -0x7fffffffi - 1i;
const LAST_RANK = 0x7fffffffi;

struct Ranking {
    me: u32,
    wanted: u32,
    // The bits of a squared distance or of a gap, which are in the order of their values.
    limit: i32,
    // Whether agents exactly at the limit are ranked by id, after all nearer agents.
    by_id: bool,
    by_gap: bool,
    radius: f32,
    // Added to gaps, which keeps them positive.
    largest_radius: f32,
}

var<private> ranking: Ranking;
var<private> nearest: array<RankedNeighbour, NEIGHBOURS>;
var<private> best_left_out: i32;

// A group that wants fewer neighbours blocks the first entries.
fn reset_neighbours() {
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        nearest[at] = RankedNeighbour(select(LAST_RANK, FIRST_RANK, at + ranking.wanted < NEIGHBOURS), ranking.me);
    }
    best_left_out = LAST_RANK;
    people_counted = vec3f();
}

// Leaves the nearer of the two in entry `at`, and returns the other.
fn keep_nearer(at: u32, near: RankedNeighbour) -> RankedNeighbour {
    let held = nearest[at];
    let wins = near.rank < held.rank;
    nearest[at] = RankedNeighbour(min(near.rank, held.rank), select(held.index, near.index, wins));
    return RankedNeighbour(max(near.rank, held.rank), select(near.index, held.index, wins));
}

fn visit(me: Me, other: Other) {
    let is_an_anchor = OWN_GROUPS < GROUPS && other.group >= OWN_GROUPS;
    if HAS_PEDESTRIANS {
        count_person(me, other, is_an_anchor);
    }
    var remoteness = select(other.distance_squared, FAR, is_an_anchor);
    if ranking.by_gap {
        let gap = sqrt(remoteness) + ranking.largest_radius - radius_of(other.group, body_at(other.index).id);
        remoteness = select(FAR, max(gap, 0.0), remoteness < ranking.radius * ranking.radius);
    }
    let bits = bitcast<i32>(remoteness);
    var near = RankedNeighbour(select(LAST_RANK, bits, bits < ranking.limit), other.index);
    if ranking.by_id {
        let tied = select(LAST_RANK, bitcast<i32>(body_at(other.index).id) ^ FIRST_RANK, bits == ranking.limit);
        near.rank = select(tied, FIRST_RANK, bits < ranking.limit);
    }
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        near = keep_nearer(at, near);
    }
    best_left_out = min(best_left_out, near.rank);
}

// Returns the gap to the nearest agent that is left out, if `by_gap`. Only a tie for the last
// place needs ids. It is rare, so it gets a sweep of its own.
fn find_nearest(me: Me, radius: f32, wanted: u32, by_gap: bool) -> f32 {
    // Among equal bodies, the distances are in the order of the gaps.
    let ranks_gaps = by_gap && !ALIKE;
    let largest_radius = orca_params[me.group].largest_radius;
    let limit = bitcast<i32>(select(radius * radius, FAR, ranks_gaps));
    ranking = Ranking(me.index, wanted, limit, false, ranks_gaps, radius, largest_radius);
    if HAS_PEDESTRIANS {
        strip = recall(me, STRIP_FIELD);
    }
    sweep(me, radius);
    let left_out = select(bitcast<f32>(best_left_out), FAR, best_left_out == LAST_RANK);
    if best_left_out == nearest[NEIGHBOURS - 1u].rank && best_left_out != LAST_RANK {
        ranking.limit = best_left_out;
        ranking.by_id = true;
        reset_neighbours();
        sweep_strips(me, radius, sample_stride, sample_phase(me), 0xffffffffu);
    }
    return select(sqrt(left_out) - me.radius, left_out - largest_radius, ranks_gaps) - me.radius;
}
