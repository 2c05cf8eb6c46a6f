// The first step of the sort: an agent counts itself into its cell.
#import shared/texel

// An agent's cell and its rank in that cell share a word, with the rank in this many low bits. A
// crowded cell, whose ranks do not fit, makes no use of them.
const RANK_BITS = 6u;
const LAST_CELL_RANK = (1u << RANK_BITS) - 1u;
// An agent with this cell is left out of the sort.
const NO_CELL = 0xffffffffu >> RANK_BITS;

#bind var<storage, read_write> cell_counts: array<atomic<u32>>;
#bind(cell_ranks) var cell_ranks_out: texture_storage_2d<r32uint, write>;

fn packed_cell_rank(cell: u32, rank: u32) -> vec4u {
    return vec4u((cell << RANK_BITS) | min(rank, LAST_CELL_RANK));
}

fn count_into_cell(index: u32, cell: u32) {
    var rank = 0u;
    if cell != NO_CELL {
        rank = atomicAdd(&cell_counts[cell], 1u);
    }
    textureStore(cell_ranks_out, texel(index), packed_cell_rank(cell, rank));
}
