#import shared/world

const SCAN_VECTORS = 4u;
// Numbers that one workgroup scans. A scanned buffer is padded to a whole number of blocks.
const SCAN_BLOCK = WORKGROUP * SCAN_VECTORS * 4u;

// More agents than this make a cell crowded.
const CROWDED = 48u;

// Set when some cell is crowded.
#bind var<storage, read_write> crowded: atomic<u32>;

// A table of cell starts ends with the starts of the buckets, one bucket for each agent.
fn bucket_blocks() -> u32 {
    return world.agent_count / SCAN_BLOCK + 1u;
}

fn first_bucket(table_size: vec2u) -> u32 {
    return table_size.x * table_size.y - bucket_blocks() * SCAN_BLOCK;
}
