// A cheap pass over everything lists the few items that a costly pass must take. Some drivers run
// every instruction of a shader for every invocation, whichever branches it takes.
#import shared/world

struct WorkList {
    added: atomic<u32>,
    count: u32,
    // In no particular order.
    items: array<u32>,
}

const NO_WORK = 0xffffffffu;
const WORKGROUPS_IN_A_ROW = 32768u;

#bind var<storage, read_write> work_list: WorkList;
#bind var<storage, read_write> work_dispatch: array<u32, 3>;

fn add_work(item: u32) {
    work_list.items[atomicAdd(&work_list.added, 1u)] = item;
}

@compute @workgroup_size(1)
fn close_work_list() {
    work_list.count = atomicExchange(&work_list.added, 0u);
    let workgroups = (work_list.count + WORKGROUP - 1u) / WORKGROUP;
    work_dispatch[0] = min(workgroups, WORKGROUPS_IN_A_ROW);
    work_dispatch[1] = (workgroups + WORKGROUPS_IN_A_ROW - 1u) / WORKGROUPS_IN_A_ROW;
}

// The invocation's item, or NO_WORK.
fn listed_work(invocation: vec3u) -> u32 {
    let number = invocation.y * WORKGROUPS_IN_A_ROW * WORKGROUP + invocation.x;
    if number >= work_list.count {
        return NO_WORK;
    }
    return work_list.items[number];
}
