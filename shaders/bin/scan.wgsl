// An exclusive prefix sum in three dispatches, so that no workgroup waits for another. It leaves
// the values at zero, ready to be counted into again.
#import bin/scan_sizes shared/texel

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

fn own_sum(first: u32) -> u32 {
    var sum = vec4u();
    var most = vec4u();
    for (var at = first; at < first + SCAN_VECTORS; at++) {
        let four = values[at];
        sum += four;
        most = max(most, four);
    }
    if any(most > vec4u(CROWDED)) {
        atomicStore(&crowded, 1u);
    }
    return sum.x + sum.y + sum.z + sum.w;
}

@compute @workgroup_size(WORKGROUP)
fn sum_blocks(@builtin(global_invocation_id) invocation: vec3u, @builtin(local_invocation_index) lane: u32) {
    let own = own_sum(invocation.x * SCAN_VECTORS);
    let before = sum_before(lane, own);
    lane_offsets[invocation.x] = before;
    if lane == WORKGROUP - 1u {
        block_sums[invocation.x / WORKGROUP] = before + own;
    }
}

@compute @workgroup_size(WORKGROUP)
fn scan_block_sums(@builtin(local_invocation_index) lane: u32) {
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

fn write_sums(invocation: vec3u, shift: u32) {
    let first = invocation.x * SCAN_VECTORS;
    var running = lane_offsets[invocation.x] + block_sums[invocation.x / WORKGROUP];
    for (var at = first; at < first + SCAN_VECTORS; at++) {
        let four = values[at];
        values[at] = vec4u();
        let sums = running + vec4u(0u, four.x, four.x + four.y, four.x + four.y + four.z);
        textureStore(sums_out, texel(shift + 4u * at), sums.xxxx);
        textureStore(sums_out, texel(shift + 4u * at + 1u), sums.yyyy);
        textureStore(sums_out, texel(shift + 4u * at + 2u), sums.zzzz);
        textureStore(sums_out, texel(shift + 4u * at + 3u), sums.wwww);
        running = sums.w + four.w;
    }
}

@compute @workgroup_size(WORKGROUP)
fn scan_blocks(@builtin(global_invocation_id) invocation: vec3u) {
    write_sums(invocation, 0u);
}

@compute @workgroup_size(WORKGROUP)
fn scan_bucket_blocks(@builtin(global_invocation_id) invocation: vec3u) {
    write_sums(invocation, first_bucket(textureDimensions(sums_out)));
}
