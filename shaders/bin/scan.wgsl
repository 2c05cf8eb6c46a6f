// An exclusive prefix sum. A large one takes three dispatches, so that no workgroup waits for
// another; a small one takes one. It leaves the values and the sort's buckets at zero, ready to be
// counted into again.
#import shared/texel

const WORKGROUP = 256u;
// Vectors that one invocation scans in each block. A block is one row of the sums.
const SCAN_VECTORS = TEXELS_IN_A_ROW / WORKGROUP / 4u;

// As in `bin/buckets`, but with words that are cleared four at a time.
struct BucketVectors {
    is_used: u32,
    vectors: array<vec4u>,
}

#bind var<storage, read_write> buckets: BucketVectors;
#bind var<storage, read_write> values: array<vec4u>;
#bind(sums) var sums_out: texture_storage_2d<r32uint, write>;
// For each invocation, the sum of the earlier ones in its block.
#bind var<storage, read_write> lane_offsets: array<u32>;
#bind var<storage, read_write> block_sums: array<u32>;

const CHUNK_LANES = 16u;
var<workgroup> lane_sums: array<u32, WORKGROUP>;
var<workgroup> chunk_sums: array<u32, CHUNK_LANES>;

// The sum over all earlier lanes. Two levels of sixteen need only two barriers.
fn sum_before(lane: u32, own: u32) -> u32 {
    lane_sums[lane] = own;
    workgroupBarrier();
    if lane < CHUNK_LANES {
        var running = 0u;
        for (var member = lane * CHUNK_LANES; member < (lane + 1u) * CHUNK_LANES; member++) {
            let next = lane_sums[member];
            lane_sums[member] = running;
            running += next;
        }
        chunk_sums[lane] = running;
    }
    workgroupBarrier();
    var sum = lane_sums[lane];
    for (var chunk = 0u; chunk < lane / CHUNK_LANES; chunk++) {
        sum += chunk_sums[chunk];
    }
    return sum;
}

fn clear_buckets(first: u32, stride: u32) {
    for (var at = first; at < arrayLength(&buckets.vectors); at += stride) {
        buckets.vectors[at] = vec4u();
    }
}

fn own_sum(first: u32, vectors: u32) -> u32 {
    var sum = vec4u();
    for (var at = first; at < first + vectors; at++) {
        sum += values[at];
    }
    return sum.x + sum.y + sum.z + sum.w;
}

@compute @workgroup_size(WORKGROUP)
fn sum_blocks(
    @builtin(global_invocation_id) invocation: vec3u,
    @builtin(local_invocation_index) lane: u32,
    @builtin(num_workgroups) blocks: vec3u,
) {
    if buckets.is_used != 0u {
        clear_buckets(invocation.x, blocks.x * WORKGROUP);
    }
    let own = own_sum(invocation.x * SCAN_VECTORS, SCAN_VECTORS);
    let before = sum_before(lane, own);
    lane_offsets[invocation.x] = before;
    if lane == WORKGROUP - 1u {
        block_sums[invocation.x / WORKGROUP] = before + own;
    }
}

@compute @workgroup_size(WORKGROUP)
fn scan_block_sums(@builtin(local_invocation_index) lane: u32) {
    if lane == 0u {
        buckets.is_used = 0u;
    }
    let blocks = arrayLength(&block_sums);
    let share = (blocks + WORKGROUP - 1u) / WORKGROUP;
    let end = min((lane + 1u) * share, blocks);
    var own = 0u;
    for (var block = lane * share; block < end; block++) {
        own += block_sums[block];
    }
    var running = sum_before(lane, own);
    for (var block = lane * share; block < end; block++) {
        let next = block_sums[block];
        block_sums[block] = running;
        running += next;
    }
}

fn write_sums(first: u32, vectors: u32, before: u32) {
    var running = before;
    for (var at = first; at < first + vectors; at++) {
        let four = values[at];
        values[at] = vec4u();
        let sums = running + vec4u(0u, four.x, four.x + four.y, four.x + four.y + four.z);
        textureStore(sums_out, texel(4u * at), sums.xxxx);
        textureStore(sums_out, texel(4u * at + 1u), sums.yyyy);
        textureStore(sums_out, texel(4u * at + 2u), sums.zzzz);
        textureStore(sums_out, texel(4u * at + 3u), sums.wwww);
        running = sums.w + four.w;
    }
}

@compute @workgroup_size(WORKGROUP)
fn scan_blocks(@builtin(global_invocation_id) invocation: vec3u) {
    let before = lane_offsets[invocation.x] + block_sums[invocation.x / WORKGROUP];
    write_sums(invocation.x * SCAN_VECTORS, SCAN_VECTORS, before);
}

@compute @workgroup_size(WORKGROUP)
fn scan_in_one_workgroup(@builtin(local_invocation_index) lane: u32) {
    clear_buckets(lane, WORKGROUP);
    let vectors = textureDimensions(sums_out).y * SCAN_VECTORS;
    write_sums(lane * vectors, vectors, sum_before(lane, own_sum(lane * vectors, vectors)));
}
