//! Finds out whether agents lack a route only because the lattice is too coarse, and which
//! `cell_size` gives them one.

use super::{Ends, Moving, Request, Routes, lattice, radii_of, tight_gaps::tightest_gap};
use crate::agent::State;
use crate::compile::{AgentField, Plan};
use crate::geometry::routes::{links, regions};
use glam::Vec3;
use rayon::prelude::*;
use std::{collections::BTreeSet, sync::Arc};

/// The finer lattices that are tried have at most this many nodes in all, counted once for each
/// radius.
const MAX_TRIED_NODES: u64 = 12_000_000;
/// The sizes that are tried are these, times a power of ten.
const ROUND_SIZES: [f64; 8] = [8.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.5, 1.0];
/// The share of its radius with which an agent must be able to go straight to its first node.
const BODY_SHARE: f32 = 0.98;

/// Says which `cell_size` opens the gaps that leave agents with no route at the start. `plan` has
/// no routes yet.
pub(crate) fn notice(plan: &Plan) -> Option<String> {
    let radii = radii_of(plan);
    // A jump or a door that opens may give a route to those who cannot walk to their goals at first.
    if radii.is_empty() || plan.scene.routes_take_jumps() || plan.phases.layouts.len() > 1 {
        return None;
    }
    let grid = lattice::lay_out(plan, &radii).ok()?;
    // Most scenes end here, with no lattice built.
    let tightest = tightest_gap(plan, &grid, &radii, 0.0)?;
    let start = plan.initial_state().ok()?;
    let mut trial = plan.clone();
    // The budget is for fields, which are not solved here.
    trial.scene.routes.memory = f32::MAX;
    let lost = count_without_route(plan, &*Routes::new(&trial, None).ok()??, &start);
    if lost == 0 {
        return None;
    }

    let (mut best, mut tried_nodes, mut is_cut_short) = (None, 0, false);
    for size in round_sizes_below(grid.cell_size) {
        trial.scene.routes.cell_size = Some(size);
        let nodes = lattice::lay_out(&trial, &radii).map_or(u32::MAX, |grid| grid.nodes);
        tried_nodes += u64::from(nodes) * radii.len() as u64;
        let routes = (tried_nodes <= MAX_TRIED_NODES).then(|| Routes::new(&trial, None));
        let Some(Ok(Some(mut routes))) = routes else {
            is_cut_short = true;
            break;
        };
        let left = count_without_route(plan, &routes, &start);
        if left < best.map_or(lost, |(_, left, _)| left) {
            let fits = Arc::make_mut(&mut routes).fit_memory(plan.scene.routes.memory.into());
            best = Some((size, left, fits.is_ok()));
        }
        if left == 0 || size < tightest.safe_cell_size {
            break;
        }
    }
    let Some((size, left, fits)) = best else {
        let Vec3 { x, y, .. } = tightest.middle;
        return is_cut_short.then(|| {
            format!(
                "the route lattice may close a gap that a body fits, such as the one at \
                 [{x:.2}, {y:.2}], and some agents have no route; a `cell_size` that is sure to \
                 open it makes too many nodes to try, so widen the gap"
            )
        });
    };
    let memory = if fits { "" } else { ", with more `memory`" };
    let others = if left == 0 { "" } else { ", though some have no route even then" };
    Some(format!(
        "the route lattice closes a gap that a body fits, which leaves agents with no route; \
         `cell_size = {size}` under [routes] opens it{memory}{others}"
    ))
}

/// From the largest down, without end.
fn round_sizes_below(size: f32) -> impl Iterator<Item = f32> {
    let powers = (i32::MIN..=size.log10().floor() as i32).rev().map(|power| 10_f64.powi(power));
    let sizes = powers.flat_map(|power| ROUND_SIZES.map(|round| (round * power) as f32));
    sizes.filter(move |&round| round < 0.99 * size)
}

/// Of the agents in `start` and those that sources will add.
fn count_without_route(plan: &Plan, routes: &Routes, start: &State) -> usize {
    let states = [start, &plan.source_starts];
    let mut is_lost = states.map(|state| vec![false; state.agents.len()]);
    for body in 0..routes.bodies() {
        let regions = regions::label(routes.ways(body));
        for (_, request, _) in routes.each_variant(plan).into_iter().filter(|it| it.2.body == body)
        {
            let lattice = Lattice { plan, routes, body, regions: &regions };
            for (state, is_lost) in states.iter().zip(&mut is_lost) {
                lattice.mark_lost(request, start, state, is_lost);
            }
        }
    }
    is_lost.iter().flatten().filter(|&&lost| lost).count()
}

/// The lattice as one body finds it.
struct Lattice<'a> {
    plan: &'a Plan,
    routes: &'a Routes,
    body: u32,
    regions: &'a [u32],
}

impl Lattice<'_> {
    fn mark_lost(&self, request: &Request, start: &State, state: &State, is_lost: &mut [bool]) {
        let plan = self.plan;
        let regions_at = |goals: &[Vec3]| {
            let ends = goals.iter().filter_map(|&goal| self.routes.end_node(plan, self.body, goal));
            Vec::from_iter(BTreeSet::from_iter(ends.map(|end| self.regions[end as usize])))
        };
        let shared = shared_goals(plan, &request.ends, start).map(|goals| regions_at(&goals));
        let own = |index: usize| {
            let field = plan.memory.find(AgentField::Goal)?;
            let goal = state.memory_of(index)[field.index()];
            (matches!(request.ends, Ends::Goals) && goal.w != 0.0)
                .then(|| regions_at(&[goal.truncate()]))
        };
        is_lost.par_iter_mut().zip(&state.agents).enumerate().for_each(|(index, (lost, agent))| {
            if agent.group as usize == request.group
                && let Some(wanted) = shared.as_ref().or(own(index).as_ref())
            {
                let radius = plan.spawner().radius_of(agent);
                *lost |= !self.reaches(agent.position.into(), radius, wanted);
            }
        });
    }

    /// Whether a body at `place` can go straight to a node of one of the regions.
    fn reaches(&self, place: Vec3, radius: f32, regions: &[u32]) -> bool {
        let (grid, place) = (&self.routes.grid, place.with_z(0.0));
        let admits = |node, offset| {
            regions.contains(&self.regions[grid.number(node) as usize])
                && links::passes(
                    &self.plan.obstacles_and_ledges,
                    place,
                    offset,
                    BODY_SHARE * radius,
                )
        };
        grid.entry_node(place, self.routes.spacing(self.body) as i32, admits).is_some()
    }
}

/// Where a request leads at the start, if that is the same for all its agents.
fn shared_goals(plan: &Plan, ends: &Ends, start: &State) -> Option<Vec<Vec3>> {
    match ends {
        Ends::Point(point) => Some(vec![*point]),
        Ends::Exits(exits) => Some(exits.clone()),
        Ends::Moving(Moving::Marker(index)) => Some(vec![plan.targets.markers[*index as usize].1]),
        Ends::Moving(Moving::Agent(index)) => {
            let id = plan.targets.tracked[*index as usize];
            Some(vec![start.agents.iter().find(|agent| agent.id == id)?.position.into()])
        }
        Ends::Moving(Moving::Center(group)) => {
            let members = start.agents.iter().filter(|agent| agent.group == *group);
            let places = Vec::from_iter(members.map(|agent| Vec3::from(agent.position)));
            (!places.is_empty()).then(|| vec![places.iter().sum::<Vec3>() / places.len() as f32])
        }
        Ends::Moving(Moving::Group(group)) => {
            let members = start.agents.iter().filter(|agent| agent.group == *group);
            let places = Vec::from_iter(members.map(|agent| Vec3::from(agent.position)));
            (!places.is_empty()).then_some(places)
        }
        _ => None,
    }
}
