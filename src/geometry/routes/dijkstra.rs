//! Dijkstra's algorithm: each node's route length, and the direction in which that length falls.

use super::grid::{RouteGrid, STEPS};
use std::{cmp::Reverse, collections::BinaryHeap, sync::Arc};

// These are explained in `shaders/routes/grid.wgsl` and `work.wgsl`.
pub(crate) const ROUTE_END: u32 = 8;
pub(crate) const NO_ROUTE: u32 = 9;
pub(crate) const STRAIGHT: u32 = 408;
const DIAGONAL: u32 = 577;
pub(crate) const UNREACHED: u32 = 0xffff_f000;

/// Each node's length to the nearest of `ends`.
pub(crate) fn lengths(grid: &RouteGrid, links: &[u8], ends: &[u32]) -> Vec<u32> {
    let mut lengths = vec![UNREACHED; links.len()];
    ends.iter().for_each(|&end| lengths[end as usize] = 0);
    let mut frontier: BinaryHeap<_> = ends.iter().map(|&end| Reverse((0, end))).collect();
    while let Some(Reverse((length, number))) = frontier.pop() {
        if length > lengths[number as usize] {
            continue;
        }
        for (_, next, cost) in ways(grid, links, number) {
            if length + cost < lengths[next as usize] {
                lengths[next as usize] = length + cost;
                frontier.push(Reverse((length + cost, next)));
            }
        }
    }
    lengths
}

/// The direction, node and cost of each way out of a node.
fn ways(grid: &RouteGrid, links: &[u8], number: u32) -> impl Iterator<Item = (u32, u32, u32)> {
    let (open, columns) = (links[number as usize], grid.columns as i32);
    (0..8).filter(move |direction| open >> direction & 1 != 0).map(move |direction| {
        let step = STEPS[direction as usize];
        let next = number.wrapping_add_signed(step.y * columns + step.x);
        (direction, next, if direction < 4 { STRAIGHT } else { DIAGONAL })
    })
}

/// For each node the first direction along a shortest route, eight to a word.
pub(crate) fn directions(grid: &RouteGrid, links: &[u8], ends: &[u32]) -> Arc<[u32]> {
    let lengths = lengths(grid, links, ends);
    let descent = |number: u32| match lengths[number as usize] {
        0 => ROUTE_END,
        UNREACHED => NO_ROUTE,
        own => (ways(grid, links, number))
            .find(|&(_, next, cost)| lengths[next as usize] + cost == own)
            .map_or(NO_ROUTE, |(direction, ..)| direction),
    };
    let word = |index: u32| (0..8).map(|at| descent(index * 8 + at) << (4 * at)).sum();
    (0..grid.nodes / 8).map(word).collect()
}
