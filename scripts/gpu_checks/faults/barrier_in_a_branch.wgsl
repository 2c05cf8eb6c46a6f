// Only some invocations reach the barrier. naga accepts this.
@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
    if lane == 0u {
        workgroupBarrier();
    }
}
