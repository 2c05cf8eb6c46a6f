//! Dispatches that take only the items which an earlier one has listed.

use crate::gpu::runtime::{Indirect, Op, Program, ShaderId, Storage, Workgroups};

/// Two counts, and then the items.
const WORK_LIST: Storage<u32> = Storage::named("work_list");
const WORK_DISPATCH: Indirect = Indirect("work_dispatch");
/// For fewer items, idle invocations cost less than wgpu's check of an indirect dispatch.
const LEAST_FOR_INDIRECT: u32 = 16_384;

/// Closes the list, which has up to `most` items, and runs `entry` for each.
pub(crate) fn for_each_listed(
    program: &mut Program,
    shader: ShaderId,
    entry: &'static str,
    most: u32,
) -> [Op; 2] {
    program.storage(WORK_LIST, 2 + most.max(1));
    program.indirect(WORK_DISPATCH, &[[0, 0, 1]]);
    let workgroups = match most < LEAST_FOR_INDIRECT {
        true => Workgroups::covering(most),
        false => Workgroups::Indirect(WORK_DISPATCH, 0),
    };
    [shader.run("close_work_list", Workgroups::ONE), shader.run(entry, workgroups)].map(Op::from)
}
