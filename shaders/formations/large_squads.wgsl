// A workgroup works for each large squad, and its lanes share the slots. Every lane must reach each
// call of these functions.
#import formations/tables

const SQUAD_LANES = 64u;
const SQUAD_WORKGROUP = SQUAD_LANES;

var<workgroup> least_value: atomic<u32>;
var<workgroup> lane_tallies: array<SquadTally, SQUAD_LANES>;

// VACANT if the workgroup has none.
fn squad_of(group: vec3u, local: u32) -> u32 {
    var left = group.y * LARGE_SQUADS_IN_A_ROW + group.x;
    var squad = VACANT;
    for (var which = 0u; which < FORMATIONS; which++) {
        let squads = select(0u, formations[which].squads, formations[which].slots > MAX_SMALL_SQUAD);
        squad = select(squad, formations[which].first_squad + left, squad == VACANT && left < squads);
        left -= min(left, squads);
    }
    return squad;
}

// Lets every lane see what any has written.
fn squad_barrier() {
    storageBarrier();
}

fn least_in_squad(lane: u32, value: u32) -> u32 {
    if lane == 0u {
        atomicStore(&least_value, value);
    }
    workgroupBarrier();
    atomicMin(&least_value, value);
    workgroupBarrier();
    let least = atomicLoad(&least_value);
    workgroupBarrier();
    // A lane may now overwrite what the others have read.
    squad_barrier();
    return least;
}

// Only lane 0 gets the result. Tallies are added in the order of the lanes, so that runs repeat.
fn tally_of_squad(lane: u32, own: SquadTally) -> SquadTally {
    lane_tallies[lane] = own;
    workgroupBarrier();
    var sum = own;
    for (var other = 1u; lane == 0u && other < SQUAD_LANES; other++) {
        sum = added_tallies(sum, lane_tallies[other]);
    }
    return sum;
}
