//! Dijkstra's algorithm: each node's route length, and the direction in which that length falls.

use super::grid::{RouteGrid, STEPS};
use std::{cmp::Reverse, collections::BinaryHeap};

// These are explained in `shaders/routes/grid.wgsl` and `delays.wgsl`.
pub(crate) const ROUTE_END: u32 = 8;
pub(crate) const NO_ROUTE: u32 = 9;
pub(crate) const JUMP: u32 = 10;
pub(crate) const STRAIGHT: u32 = 408;
const DIAGONAL: u32 = 577;
pub(crate) const UNREACHED: u32 = 0xffff_f000;
pub(crate) const DOUBLING_DELAY: u32 = 17;

/// A way that leads only from `start` to `landing`. No other jump has the same start, and none lands
/// there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JumpLink {
    pub start: u32,
    pub landing: u32,
    pub length: u32,
}

/// The ways that one kind of body can take.
#[derive(Clone, Copy)]
pub(crate) struct Ways<'a> {
    pub grid: &'a RouteGrid,
    pub links: &'a [u8],
    /// By patch; empty where crowds make no way longer.
    pub delays: &'a [u32],
    /// By node; empty where zones make no way longer.
    pub zone_delays: &'a [u16],
    /// In the order of their landings.
    pub jumps: &'a [JumpLink],
}

impl Ways<'_> {
    /// Each node's length to the nearest of `ends`.
    pub fn lengths(&self, ends: &[u32]) -> Vec<u32> {
        let mut lengths = vec![UNREACHED; self.links.len()];
        ends.iter().for_each(|&end| lengths[end as usize] = 0);
        let mut frontier: BinaryHeap<_> = ends.iter().map(|&end| Reverse((0, end))).collect();
        while let Some(Reverse((length, number))) = frontier.pop() {
            if length > lengths[number as usize] {
                continue;
            }
            let first = self.jumps.partition_point(|jump| jump.landing < number);
            for jump in self.jumps[first..].iter().take_while(|jump| jump.landing == number) {
                let through = length.saturating_add(jump.length);
                if through < lengths[jump.start as usize] {
                    lengths[jump.start as usize] = through;
                    frontier.push(Reverse((through, jump.start)));
                }
            }
            for (direction, next) in self.out_of(number) {
                if length >= lengths[next as usize] {
                    continue;
                }
                let through = length.saturating_add(self.step_length(next, direction));
                if through < lengths[next as usize] {
                    lengths[next as usize] = through;
                    frontier.push(Reverse((through, next)));
                }
            }
        }
        lengths
    }

    /// For each node the first direction along a shortest route, eight to a word.
    pub fn directions(&self, lengths: &[u32]) -> Vec<u32> {
        let descent = |number: u32| match lengths[number as usize] {
            0 => ROUTE_END,
            UNREACHED => NO_ROUTE,
            own => (self.out_of(number))
                .find(|&(direction, next)| {
                    lengths[next as usize].saturating_add(self.step_length(number, direction))
                        == own
                })
                .map_or(JUMP, |(direction, _)| direction),
        };
        let word = |index: u32| (0..8).map(|at| descent(index * 8 + at) << (4 * at)).sum();
        (0..self.grid.nodes / 8).map(word).collect()
    }

    /// The direction and the node of each way out of a node.
    pub fn out_of(&self, number: u32) -> impl Iterator<Item = (u32, u32)> + use<> {
        let (open, columns) = (self.links[number as usize], self.grid.columns as i32);
        (0..8).filter(move |direction| open >> direction & 1 != 0).map(move |direction| {
            let step = STEPS[direction as usize];
            (direction, number.wrapping_add_signed(step.y * columns + step.x))
        })
    }

    /// A step is delayed by the node that it starts from.
    fn step_length(&self, start: u32, direction: u32) -> u32 {
        let plain = if direction < 4 { STRAIGHT } else { DIAGONAL };
        let mut delay = self.zone_delays.get(start as usize).map_or(0, |&delay| delay.into());
        if !self.delays.is_empty() {
            delay += self.delays[self.grid.patch_of(self.grid.node(start))];
        }
        plain + delay * plain.div_ceil(DOUBLING_DELAY)
    }
}
