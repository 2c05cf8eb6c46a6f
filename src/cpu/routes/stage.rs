//! The routes stage. On the CPU a new field takes one step.

use super::crowding::smooth_crowding;
use super::excess::length_codes;
use super::moving_goals::{ends_of, goal_node_for, next_layout};
use crate::agent::State;
use crate::compile::routes::{stored::*, *};
use crate::cpu::shared::*;
use crate::geometry::routes::dijkstra::Ways;
use rayon::prelude::*;
use std::{collections::BTreeMap, sync::Arc};

type Shared = BTreeMap<String, Vec<u32>>;

pub(crate) fn update_fields(context: &StepContext, next: &mut State) {
    let Some(routes) = &context.plan.routes else { return };
    let (state, moving) = (&*context.state, 0..routes.moving.len());
    let goal_nodes =
        Vec::from_iter(moving.clone().map(|at| goal_node_for(context, routes, at, next)));
    let switches = context.plan.phases.switches_after(next.step);
    let has_moved =
        |field: &usize| switches || goal_nodes[*field] != state.published_goal_node(*field);
    let turn = state.route_words(TURN).first_chunk().copied();
    let [last_start, next_field] = turn.unwrap_or_default();
    let due = routes.congestion.filter(|it| next.step.wrapping_sub(last_start) >= it.interval);
    let is_half_solved = HALF_SOLVED.iter().any(|name| state.shared.contains_key(*name));
    let is_first = !moving.is_empty() && !state.shared.contains_key(GOAL_NODES);
    // The stored fields are large, and changing anything in `shared` copies it.
    if due.is_none() && !is_half_solved && !is_first && !moving.clone().any(|it| has_moved(&it)) {
        return;
    }

    let (step, shared) = (next.step, Arc::make_mut(&mut next.shared));
    if !moving.is_empty() {
        shared.insert(GOAL_NODES.into(), goal_nodes.iter().flat_map(|&node| [node; 2]).collect());
    }
    // Any half-solved fields from a GPU's snapshot are dropped.
    shared.retain(|name, _| !HALF_SOLVED.contains(&name.as_str()));
    shared.get_mut(TURN).into_iter().for_each(|turn| turn.truncate(2));

    let mut stale = Vec::from_iter(moving.clone().filter(|it| due.is_some() || has_moved(it)));
    stale.retain(|&field| goal_nodes[field] >= FIRST_GOAL_NODE);
    if let Some(refresh) = due {
        let (crowding, delays) = smooth_crowding(context, &routes.grid, &refresh);
        let after = |taken: u32| next_field.wrapping_add(taken) % refresh.fixed_fields.max(1);
        let taken = 0..refresh.turn.min(refresh.fixed_fields);
        stale.extend(taken.map(|job| moving.end + after(job) as usize));
        let turn = vec![step, after(refresh.turn)];
        let entries = [(CROWDING, crowding), (DELAYS, delays), (TURN, turn)];
        shared.extend(entries.map(|(name, words)| (name.into(), words)));
    }
    if routes.has_stored_state() {
        shared.insert(FINGERPRINT.into(), vec![routes.fingerprint]);
        store_fields(context, routes, &stale, &goal_nodes, shared);
    }
}

/// Solves the `stale` fields into the state.
fn store_fields(
    context: &StepContext,
    routes: &Routes,
    stale: &[usize],
    goal_nodes: &[u32],
    shared: &mut Shared,
) {
    let goal_node = |field: usize| goal_nodes.get(field).copied().unwrap_or(UNSOLVED);
    let delays = shared.get(DELAYS).map_or(&[][..], Vec::as_slice);
    let layout = next_layout(context);
    let solve = |&field: &usize| {
        let ways = Ways { delays, ..routes.ways(routes.traveller_of(field, layout).body) };
        let lengths = ways.lengths(&ends_of(context, routes, field, goal_node(field)));
        (field, ways.directions(&lengths), routes.congestion.map(|_| length_codes(&lengths)))
    };
    let solved: Vec<_> = stale.par_iter().map(solve).collect();

    let words = routes.field_words();
    for (field, new_directions, new_codes) in solved {
        let directions = shared.entry(DIRECTIONS.into()).or_default();
        for missing in directions.len() / words..field {
            directions.extend(routes.directions(missing as u32, goal_node(missing), layout).iter());
        }
        put(directions, field, &new_directions);
        if let Some(codes) = new_codes {
            put(shared.entry(LENGTH_CODES.into()).or_default(), field, &codes);
        }
    }
}

/// Replaces the words of one field, or adds them.
fn put(all: &mut Vec<u32>, field: usize, words: &[u32]) {
    let start = field * words.len();
    all.resize(all.len().max(start + words.len()), 0);
    all[start..][..words.len()].copy_from_slice(words);
}
