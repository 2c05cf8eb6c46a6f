// Advances the step number, and carries the last step's counts into totals that cannot overflow.
#import shared/status

@compute @workgroup_size(1)
fn begin_step() {
    status.step += 1u;
    let capped = atomicExchange(&status.capped_in_step, 0u);
    status.capped_low += capped;
    status.capped_high += u32(status.capped_low < capped);
    let contacts = atomicExchange(&status.contacts_in_step, 0u);
    status.contacts_low += contacts;
    status.contacts_high += u32(status.contacts_low < contacts);
    atomicStore(&status.sampled_searches, 0u);
    atomicStore(&status.sampled_candidates, 0u);
}
