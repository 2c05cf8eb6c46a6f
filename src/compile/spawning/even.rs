//! Starts that are evenly spaced: on a lattice, or round a ring.

use super::Spawner;
use crate::Agent;
use crate::random::{random_bits, stream, unit_cube};
use crate::scene::reading::Diagnostic;
use crate::scene::{GridSpawn, Spawn, SpawnRegion};
use glam::{DVec2, DVec3, U64Vec3, Vec3};
use rayon::prelude::*;

/// A box counts as full when a lattice with this many sites per agent has too few free ones.
const MAX_SITES_PER_AGENT: u64 = 64;
const EXTRA_SITES: u64 = 1 << 16;
const TRIAL_SITES: u64 = 1 << 13;
/// Jittered places that are tried before an agent stays on its site.
const JITTER_ATTEMPTS: u32 = 8;

/// The middles of equal cells that fill a box, numbered column by column.
struct Lattice {
    low: DVec3,
    cell_size: DVec3,
    cells: U64Vec3,
}

impl Lattice {
    fn column(&self, site: u64) -> u64 {
        site / (self.cells.y * self.cells.z)
    }

    fn cell(&self, site: u64) -> U64Vec3 {
        U64Vec3::new(self.column(site), site / self.cells.z % self.cells.y, site % self.cells.z)
    }

    fn place(&self, site: u64) -> Vec3 {
        (self.low + (self.cell(site).as_dvec3() + 0.5) * self.cell_size).as_vec3()
    }
}

impl Spawner<'_> {
    /// The first `count` agents of a group, if its spawn spaces them evenly.
    pub(super) fn evenly_spaced(
        &self,
        first: Agent,
        count: u32,
        spawn: &Spawn,
    ) -> Option<Result<Vec<Agent>, Diagnostic>> {
        let (group, ranks) = (first.group as usize, (0..count).into_par_iter());
        let member = |rank| Agent { id: first.id + rank, ..first };
        match &spawn.region {
            SpawnRegion::Grid(grid) => Some(self.sites_of(group, grid, count).map(|sites| {
                let place = |rank| self.jittered(member(rank), sites[rank as usize], grid);
                ranks.map(|rank| self.with_start_motion(member(rank), place(rank), spawn)).collect()
            })),
            SpawnRegion::Ring(ring) if spawn.even => {
                let agents = ranks.map(|rank| {
                    let (agent, turns) =
                        (member(rank), f64::from(rank) / f64::from(self.census.counts[group]));
                    let out =
                        DVec2::from_angle(std::f64::consts::TAU * turns) * f64::from(ring.radius);
                    let point = ring.center.get() + out.as_vec2().extend(0.0);
                    let place = self.admit(point, self.radius_of(&agent)).map_err(|place| {
                        Diagnostic::new(format!("agent {} starts {place}", agent.id))
                    })?;
                    Ok(self.with_start_motion(agent, place, spawn))
                });
                Some(agents.collect::<Vec<_>>().into_iter().collect())
            }
            _ => None,
        }
    }

    fn jittered(&self, agent: Agent, site: Vec3, grid: &GridSpawn) -> Vec3 {
        let reach = Vec3::select(grid.max.get().cmpgt(grid.min.get()), Vec3::ONE, Vec3::ZERO);
        let nudged = |attempt| {
            let draw = unit_cube(random_bits(self.seed, agent.id, attempt, stream::SPAWN_PLACE));
            site + (2.0 * draw - 1.0) * reach * grid.jitter
        };
        let mut places = (0..JITTER_ATTEMPTS).map(nudged).chain([site]);
        places.find_map(|place| self.admit(place, self.radius_of(&agent)).ok()).unwrap_or(site)
    }

    fn grid_of(&self, group: usize) -> Option<&GridSpawn> {
        match &self.scene.group[group].spawn.as_ref()?.region {
            SpawnRegion::Grid(grid) => Some(grid),
            _ => None,
        }
    }

    /// A group's part of the lattice that it shares with every group of the same box.
    /// Where only a `sample` is wanted, any free sites will do.
    fn sites_of(
        &self,
        group: usize,
        grid: &GridSpawn,
        sample: u32,
    ) -> Result<Vec<Vec3>, Diagnostic> {
        let shares = |index: &usize| {
            self.grid_of(*index).is_some_and(|it| (it.min, it.max) == (grid.min, grid.max))
        };
        let sharers: Vec<usize> = (0..self.census.counts.len()).filter(shares).collect();
        let total = sharers.iter().map(|&index| u64::from(self.census.counts[index])).sum();
        let radii = sharers.iter().map(|&index| self.scene.group[index].radius.max);
        let radius = radii.fold(0.0, f32::max);
        let full = || {
            Diagnostic::new(format!(
                "found no room to spawn: too little of the box is free for {total}"
            ))
        };
        // A small trial lattice detects a full box much sooner than one with millions of sites.
        if total > TRIAL_SITES {
            let (lattice, sites) = self.free_sites(grid, TRIAL_SITES, radius).ok_or_else(full)?;
            if sample < self.census.counts[group] && u64::from(sample) <= TRIAL_SITES {
                return Ok(sites.into_iter().map(|site| lattice.place(site)).collect());
            }
        }
        let (lattice, mut sites) = self.free_sites(grid, total, radius).ok_or_else(full)?;

        if sharers.iter().any(|&index| matches!(self.grid_of(index), Some(it) if it.checkered)) {
            sites.sort_by_key(|&site| lattice.cell(site).element_sum() % sharers.len() as u64);
            let earlier = sharers.iter().take_while(|&&index| index < group);
            let first = earlier.map(|&index| self.census.counts[index] as usize).sum();
            let own = &sites[first..][..self.census.counts[group] as usize];
            return Ok(own.iter().map(|&site| lattice.place(site)).collect());
        }

        // Each column goes to the group that is furthest from its count.
        let (mut taken, mut own) = (vec![0; self.census.counts.len()], Vec::new());
        for mut column in sites.chunk_by(|&a, &b| lattice.column(a) == lattice.column(b)) {
            let mut order = sharers.clone();
            // Rounded, so that counts which differ by a few still alternate strictly.
            let progress = |index: usize| {
                let columns = (taken[index] as f64 / column.len() as f64).round();
                (columns + 0.5)
                    / (f64::from(self.census.counts[index]) / total as f64 * 64.0).round().max(1.0)
            };
            order.sort_by(|&a, &b| progress(a).total_cmp(&progress(b)));
            for index in order {
                let wanted = self.census.counts[index] as usize - taken[index];
                let (given, rest) = column.split_at(wanted.min(column.len()));
                if index == group {
                    own.extend(given.iter().map(|&site| lattice.place(site)));
                }
                taken[index] += given.len();
                column = rest;
            }
        }
        Ok(own)
    }

    /// A lattice just fine enough for `count` bodies, and that many of its free sites.
    fn free_sites(&self, grid: &GridSpawn, count: u64, radius: f32) -> Option<(Lattice, Vec<u64>)> {
        let (low, size) = (grid.min.get().as_dvec3(), (grid.max.get() - grid.min.get()).as_dvec3());
        let cells_at = |spacing: f64| (size / spacing).round().max(DVec3::ONE).as_u64vec3();
        let (mut spacing, mut wanted) = (size.max_element(), count);
        let most = count * MAX_SITES_PER_AGENT + EXTRA_SITES;
        while wanted <= most && (spacing > 0.0 || wanted <= 1) {
            while cells_at(spacing).element_product() < wanted {
                spacing *= 0.9999;
            }
            let cells = cells_at(spacing);
            let lattice = Lattice { low, cell_size: size / cells.as_dvec3(), cells };
            let is_free = |&site: &u64| self.admit(lattice.place(site), radius).is_ok();
            let all = cells.element_product();
            let free: Vec<u64> = (0..all).into_par_iter().filter(is_free).collect();
            let found = free.len() as u64;
            if found >= count {
                // The sites left over are spread through the box.
                let chosen =
                    (0..count).map(|rank| free[((2 * rank + 1) * found / (2 * count)) as usize]);
                return Some((lattice, chosen.collect()));
            }
            wanted = (all * count / found.max(count / 4).max(1)).max(all + all / 100 + 1);
        }
        None
    }
}
