//! The regions of a lattice, within each of which one can walk from any node to any other.

use super::dijkstra::Ways;
use glam::IVec2;

/// Each node's region, counted from 1; 0 for a closed node.
pub(crate) fn label(ways: Ways) -> Vec<u32> {
    let (mut regions, mut count, mut open) = (vec![0; ways.links.len()], 0, Vec::new());
    for first in 0..ways.grid.nodes {
        if ways.links[first as usize] == 0 || regions[first as usize] != 0 {
            continue;
        }
        count += 1;
        regions[first as usize] = count;
        open.push(first);
        while let Some(number) = open.pop() {
            for (_, next) in ways.out_of(number) {
                if std::mem::replace(&mut regions[next as usize], count) == 0 {
                    open.push(next);
                }
            }
        }
    }
    regions
}

/// Gives each region that has none of the `ends` its nodes with the least `gap`, unless jumps lead
/// to a smaller one. Twin of `shaders/routes/nearest_ends.wgsl`.
pub(crate) fn add_nearest_ends(
    ways: Ways,
    regions: &[u32],
    ends: &mut Vec<u32>,
    gap: impl Fn(IVec2) -> u32,
) {
    let count = regions.iter().max().map_or(0, |&last| last as usize + 1);
    let mut has_end = vec![false; count];
    has_end[0] = true;
    ends.iter().for_each(|&end| has_end[regions[end as usize] as usize] = true);
    // From a node with all its straight links, one of them leads nearer.
    let rim = (0..regions.len()).filter(|&at| ways.links[at] & 15 != 15);
    let gaps = Vec::from_iter(
        rim.filter(|&at| !has_end[regions[at] as usize])
            .map(|at| (at as u32, regions[at] as usize, 1 + gap(ways.grid.node(at as u32)))),
    );
    let mut least = Vec::from_iter(has_end.iter().map(|&has| if has { 0 } else { u32::MAX }));
    gaps.iter().for_each(|&(_, region, gap)| least[region] = least[region].min(gap));
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for jump in ways.jumps {
            let [from, to] = [jump.start, jump.landing].map(|node| regions[node as usize] as usize);
            has_changed |= least[to] < least[from];
            least[from] = least[from].min(least[to]);
        }
    }
    ends.extend(gaps.iter().filter(|(_, region, gap)| least[*region] == *gap).map(|it| it.0));
}
