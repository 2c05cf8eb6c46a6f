// The nearest agents, ties by id.
#import bin/sweep

struct RankedNeighbour {
    rank: i32,
    // The searching agent's own index, in an empty entry.
    index: u32,
}

const CHEAP_VISITS = false;
const FIRST_RANK = -0x7fffffffi - 1i;
const LAST_RANK = 0x7fffffffi;

struct Ranking {
    me: u32,
    wanted: u32,
    // The bits of a squared distance, which are in the order of their values.
    limit: i32,
    // Whether agents exactly at the limit are ranked by id, after all nearer agents.
    by_id: bool,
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
    let bits = bitcast<i32>(select(other.distance_squared, FAR, is_an_anchor));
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

// Only a tie for the last place needs ids. It is rare, so it gets a sweep of its own.
fn find_nearest(me: Me, radius: f32, wanted: u32) {
    ranking = Ranking(me.index, wanted, bitcast<i32>(radius * radius), false);
    sweep(me, radius);
    if best_left_out == nearest[NEIGHBOURS - 1u].rank && best_left_out != LAST_RANK {
        ranking = Ranking(me.index, wanted, best_left_out, true);
        reset_neighbours();
        sweep_strips(me, radius, sample_stride, sample_phase(me), 0xffffffffu);
    }
}
