// One invocation works for each small squad. `large_squads` has the same functions.
#import formations/tables

const SQUAD_LANES = 1u;
const SQUAD_WORKGROUP = WORKGROUP;

// VACANT if the invocation has none.
fn squad_of(group: vec3u, local: u32) -> u32 {
    let squad = group.y * SQUADS_IN_A_ROW + group.x * WORKGROUP + local;
    return select(VACANT, squad, squad < SQUADS && formation_with_squad(squad).slots <= MAX_SMALL_SQUAD);
}

fn squad_barrier() {}

fn least_in_squad(lane: u32, value: u32) -> u32 {
    return value;
}

fn tally_of_squad(lane: u32, own: SquadTally) -> SquadTally {
    return own;
}
