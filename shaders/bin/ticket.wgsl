// The first step of the sort: an agent counts itself into its cell.
// needs shared/texel

// A ticket is a cell and, in this many low bits, a turn in it. A crowded cell issues new ones.
const TURN_BITS = 6u;
const LAST_TURN = (1u << TURN_BITS) - 1u;
// This cell leaves the agent out.
const NO_CELL = 0xffffffffu >> TURN_BITS;

var<storage, read_write> cell_counts: array<atomic<u32>>;
var tickets_out: texture_storage_2d<r32uint, write>;

fn ticket_for(cell: u32, turn: u32) -> vec4u {
    return vec4u((cell << TURN_BITS) | min(turn, LAST_TURN));
}

fn take_ticket(index: u32, cell: u32) {
    var turn = 0u;
    if cell != NO_CELL {
        turn = atomicAdd(&cell_counts[cell], 1u);
    }
    textureStore(tickets_out, texel(index), ticket_for(cell, turn));
}
