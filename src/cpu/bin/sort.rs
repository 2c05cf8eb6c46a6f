//! A counting sort in two parallel rounds. First each chunk of agents is grouped by region, which
//! is a range of cells. Then each region collects its agents from all chunks, and sorts them.

use super::grid::Table;
use crate::{Agent, random::scramble};
use rayon::prelude::*;
use std::ops::Range;

/// Fewer agents than this are not worth a task.
const LEAST_IN_A_TASK: usize = 4096;
const MAX_TASKS: usize = 256;

/// The order of the agents, and the buffers that the next sort uses again.
#[derive(Clone, Debug, Default)]
pub(super) struct Sort {
    /// For each cell, its first place in the order; and then the number of agents.
    pub starts: Vec<u32>,
    entries: Vec<Entry>,
    grouped: Vec<Entry>,
    /// For each chunk, where each of its regions starts in it; and then its length.
    region_starts: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    cell: u32,
    key: u32,
    index: u32,
}

impl Entry {
    fn rank(&self) -> u64 {
        u64::from(self.cell) << 32 | u64::from(self.key)
    }
}

/// What the first round leaves.
struct Chunks<'a> {
    grouped: &'a [Entry],
    region_starts: &'a [u32],
    length: usize,
    regions: usize,
    /// A region has 2 to the power of this many cells.
    region_bits: u32,
}

impl Sort {
    pub fn run(&mut self, table: &Table, agents: &[Agent]) {
        let tasks = (agents.len() / LEAST_IN_A_TASK).clamp(1, MAX_TASKS);
        let cells = table.grid.cell_count() as usize;
        let length = agents.len().div_ceil(tasks).max(1);
        let region_bits = cells.div_ceil(tasks).next_power_of_two().ilog2();
        let regions = cells.div_ceil(1 << region_bits);
        let Self { starts, entries, grouped, region_starts } = self;
        entries.resize(agents.len(), Entry::default());
        grouped.resize(agents.len(), Entry::default());
        region_starts.resize(agents.len().div_ceil(length) * (regions + 1), 0);
        starts.resize(cells + 1, 0);
        starts[cells] = agents.len() as u32;

        let chunks = entries.par_chunks_mut(length).zip(grouped.par_chunks_mut(length));
        let chunks = chunks.zip(region_starts.par_chunks_mut(regions + 1)).enumerate();
        chunks.for_each(|(chunk, ((entries, grouped), region_starts))| {
            let first = chunk * length;
            for ((entry, agent), index) in
                entries.iter_mut().zip(&agents[first..]).zip(first as u32..)
            {
                let cell = table.cell_of(agent.position.into());
                *entry = Entry { cell, key: scramble(agent.id), index };
            }
            let region_of = |entry: &Entry| (entry.cell >> region_bits) as usize;
            distribute([&entries[..]].into_iter(), region_of, region_starts, grouped);
        });
        let chunks = Chunks { grouped, region_starts, length, regions, region_bits };
        chunks.sort_regions(0..regions, 0, entries, &mut starts[..cells]);
    }

    /// The agents' indices before the sort, in their order after it.
    pub fn order_from(&self, first: usize) -> impl Iterator<Item = usize> + Clone {
        self.entries[first..].iter().map(|entry| entry.index as usize)
    }
}

impl Chunks<'_> {
    /// What each chunk has of these regions.
    fn parts(&self, regions: Range<usize>) -> impl DoubleEndedIterator<Item = &[Entry]> + Clone {
        let chunks =
            self.grouped.chunks(self.length).zip(self.region_starts.chunks(self.regions + 1));
        chunks.map(move |(chunk, starts)| {
            &chunk[starts[regions.start] as usize..starts[regions.end] as usize]
        })
    }

    /// Fills the regions' share of the order, which begins at `first`, and of the cells' starts.
    fn sort_regions(
        &self,
        regions: Range<usize>,
        first: u32,
        sorted: &mut [Entry],
        starts: &mut [u32],
    ) {
        if regions.len() == 1 {
            let first_cell = regions.start << self.region_bits;
            let cell_of = |entry: &Entry| entry.cell as usize - first_cell;
            distribute(self.parts(regions), cell_of, starts, sorted);
            sort_within_cells(sorted, starts, cell_of);
            return starts.iter_mut().for_each(|start| *start += first);
        }
        let middle = regions.start.midpoint(regions.end);
        let count: usize = self.parts(regions.start..middle).map(<[_]>::len).sum();
        let (sorted, later_sorted) = sorted.split_at_mut(count);
        let (starts, later_starts) =
            starts.split_at_mut((middle - regions.start) << self.region_bits);
        rayon::join(
            || self.sort_regions(regions.start..middle, first, sorted, starts),
            || {
                self.sort_regions(
                    middle..regions.end,
                    first + count as u32,
                    later_sorted,
                    later_starts,
                )
            },
        );
    }
}

/// Copies the entries to `out` bucket by bucket, and notes where each bucket starts. Within a
/// bucket they keep their order.
fn distribute<'a>(
    parts: impl DoubleEndedIterator<Item = &'a [Entry]> + Clone,
    bucket_of: impl Fn(&Entry) -> usize,
    starts: &mut [u32],
    out: &mut [Entry],
) {
    starts.fill(0);
    parts.clone().flatten().for_each(|entry| starts[bucket_of(entry)] += 1);
    let mut end = 0;
    for count in starts.iter_mut() {
        end += *count;
        *count = end;
    }
    parts.flatten().rev().for_each(|entry| {
        let place = &mut starts[bucket_of(entry)];
        *place -= 1;
        out[*place as usize] = *entry;
    });
}

/// Most cells are in order already, since most agents are in the cell that they were in.
fn sort_within_cells(entries: &mut [Entry], starts: &[u32], cell_of: impl Fn(&Entry) -> usize) {
    for at in 1..entries.len() {
        if entries[at].rank() < entries[at - 1].rank() {
            let cell = cell_of(&entries[at]);
            let end = starts.get(cell + 1).map_or(entries.len(), |&end| end as usize);
            entries[starts[cell] as usize..end].sort_unstable_by_key(|entry| entry.key);
        }
    }
}
