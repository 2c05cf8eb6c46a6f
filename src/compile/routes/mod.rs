//! The route fields that a scene needs, and the lattice that they are solved on.

pub(super) mod closed_gaps;
mod host_goals;
mod lattice;
mod request;

pub(crate) use host_goals::{GivenGoal, HOST_FIELDS, HostGoals};
pub(crate) use request::{Ends, Moving, Request};

use super::{AgentField, Plan};
use crate::geometry::routes::{RouteGrid, dijkstra, links};
use crate::scene::reading::Diagnostic;
use crate::{Error, agent::State};
use glam::Vec3;
use host_goals::point_key;
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

// These are explained in `shaders/routes/grid.wgsl` and `work.wgsl`.
pub(crate) const NO_FIELD: u32 = u32::MAX;
pub(crate) const UNSOLVED: u32 = 0;
pub(crate) const BLOCKED: u32 = 1;
pub(crate) const FIRST_GOAL_NODE: u32 = 2;

/// Keys in `State::shared`: two goal nodes for each moving goal, and a GPU's half-solved fields.
pub(crate) const GOAL_NODES: &str = "route_editions";
pub(crate) const HALF_SOLVED: [&str; 2] = ["moving_lengths", "moving_marks"];

const MAX_MOVING: usize = 32;
/// Fields are solved in batches of at most this many nodes and this many fields.
const NODES_IN_A_BATCH: u32 = 1 << 23;
const FIELDS_IN_A_BATCH: u32 = 1024;
const MIB: f64 = 1_048_576.0;

#[derive(Clone, Debug)]
pub(crate) struct Routes {
    pub grid: RouteGrid,
    /// The distinct body radii, ascending; a `body` is an index into them. A group navigates with
    /// the radius of its largest member.
    radii: Vec<f32>,
    /// The links of every node, for each body in turn.
    pub links: Arc<[u8]>,
    /// The moving goals. Their fields come first in `fields`, in this order.
    pub moving: Vec<Moving>,
    pub fields: Vec<Field>,
    /// Starts with a row for each request: its field, the index and count of its extra rows, and
    /// its spacing. An extra row has the bits of x and y of an exit, or of an agent's goal. A
    /// goal's row also has its field, and those rows are sorted.
    pub table: Vec<[u32; 4]>,
    /// How many fields are solved at once.
    pub batch: u32,
    /// The goals that the scene gives each group, sorted by `point_key`.
    goals: Arc<[Vec<Vec3>]>,
    /// The number of fields, and the table, without the goals that a host has given.
    own_fields: usize,
    own_table: Arc<[[u32; 4]]>,
}

/// The goal node that a field was solved for, and its directions.
type Solved = (u32, Arc<[u32]>);

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub body: u32,
    /// The nodes that it leads to; none for a moving goal.
    pub ends: Vec<u32>,
    /// The CPU's cached solution.
    solved: Arc<Mutex<Option<Solved>>>,
}

impl Field {
    pub fn new(body: u32, ends: Vec<u32>) -> Self {
        Self { body, ends, solved: Arc::default() }
    }

    /// The nodes that it leads to, given where a moving goal is.
    pub fn ends_in(&self, goal_node: u32) -> Vec<u32> {
        match self.ends.is_empty() {
            true => Vec::from_iter(goal_node.checked_sub(FIRST_GOAL_NODE)),
            false => self.ends.clone(),
        }
    }
}

pub(crate) fn batch_size(grid: &RouteGrid, fields: usize) -> u32 {
    (NODES_IN_A_BATCH / grid.nodes.max(1)).min(fields as u32).clamp(1, FIELDS_IN_A_BATCH)
}

impl Routes {
    /// `None` for a scene in which nobody navigates. The agents of a `running` plan keep their
    /// goals.
    pub fn new(plan: &Plan, running: Option<&Plan>) -> Result<Option<Arc<Self>>, Error> {
        let requests = &plan.route_requests;
        if requests.is_empty() {
            return Ok(None);
        }
        let explain = |diagnostic: Diagnostic| plan.explain(diagnostic.at("routes"));
        let mut radii = Vec::from_iter(requests.iter().map(|request| radius_of(plan, request)));
        radii.sort_by(f32::total_cmp);
        radii.dedup();
        let grid = lattice::lay_out(plan, &radii).map_err(explain)?;
        let (links, moving, fields, table, goals, own_fields, own_table) = Default::default();
        let mut routes = Self {
            grid,
            radii,
            links,
            moving,
            fields,
            table,
            batch: 1,
            goals,
            own_fields,
            own_table,
        };
        let mut goals = vec![Vec::new(); plan.groups.len()];
        if grid.nodes > 0 {
            let old = running.and_then(|running| Some((running, running.routes.as_ref()?)));
            let reusable = old.filter(|(running, old)| {
                plan.has_same_obstacles(running)
                    && old.radii == routes.radii
                    && bytemuck::bytes_of(&old.grid) == bytemuck::bytes_of(&grid)
            });
            let links = routes.radii.iter().map(|&radius| lattice::links_for(plan, &grid, radius));
            routes.links = reusable.map_or_else(
                || links.collect::<Vec<_>>().concat().into(),
                |(_, old)| old.links.clone(),
            );
            if routes.lead_to_goals(plan) {
                match old {
                    Some((running, old)) => {
                        goals = old.goals.to_vec();
                        for (group, goal) in plan.goals_moved_since(running) {
                            goals[group] = vec![goal];
                        }
                    }
                    None => {
                        let start = plan.initial_state()?;
                        collect_goals(plan, plan.start.get_or_init(|| start), &mut goals);
                    }
                }
                collect_goals(plan, &plan.source_starts, &mut goals);
            }
        }
        for goals in &mut goals {
            goals.par_sort_unstable_by_key(point_key);
            goals.dedup_by_key(|goal| point_key(goal));
        }
        routes.assign(plan, &goals).map_err(explain)?;
        (routes.goals, routes.own_fields) = (goals.into(), routes.fields.len());
        routes.own_table = routes.table.as_slice().into();
        Ok(Some(routes.into()))
    }

    /// Gives a field to every request, and to the `goals` that each group's agents have.
    fn assign(&mut self, plan: &Plan, goals: &[Vec<Vec3>]) -> Result<(), Diagnostic> {
        let requests = &plan.route_requests;
        (self.moving, self.fields) = Default::default();
        self.table = vec![[NO_FIELD, 0, 0, 1]; requests.len()];
        for (index, request) in requests.iter().enumerate().filter(|_| self.grid.nodes > 0) {
            let (Ends::Moving(goal), body) = (&request.ends, self.body_of(plan, request)) else {
                continue;
            };
            let mut known = self.moving.iter().zip(&self.fields);
            let field = known.position(|(other, field)| other == goal && field.body == body);
            self.table[index][0] = field.unwrap_or(self.fields.len()) as u32;
            if field.is_none() {
                self.moving.push(*goal);
                self.fields.push(Field::new(body, Vec::new()));
            }
        }
        if self.moving.len() > MAX_MOVING {
            return Err(Diagnostic::new(format!(
                "routes lead to at most {MAX_MOVING} moving goals"
            )));
        }

        let mut known = HashMap::new();
        for (index, request) in requests.iter().enumerate() {
            let (body, first) = (self.body_of(plan, request), self.table.len());

            let end = |point: &Vec3| self.end_node(plan, body, *point);
            match &request.ends {
                Ends::Point(point) => {
                    let ends = Vec::from_iter(end(point));
                    self.table[index][0] = self.field_to(body, ends, &mut known);
                }
                Ends::Exits(exits) => {
                    let ends = exits.iter().filter_map(end).collect();
                    self.table[index][0] = self.field_to(body, ends, &mut known);
                    self.table.extend(exits.iter().map(point_key).map(|[x, y]| [x, y, 0, 0]));
                }
                Ends::Goals => {
                    let goals = &goals[request.group];
                    let ends: Vec<_> = goals.par_iter().map(end).collect();
                    for ([x, y], end) in goals.iter().map(point_key).zip(ends) {
                        let field = self.field_to(body, Vec::from_iter(end), &mut known);
                        self.table.push([x, y, field, 0]);
                    }
                }
                Ends::Moving(_) => {}
            }
            let rows = [first as u32, (self.table.len() - first) as u32, self.spacing(body)];
            self.table[index][1..].copy_from_slice(&rows);
        }
        self.fit_memory(plan.scene.routes.memory.into())
    }

    fn field_to(
        &mut self,
        body: u32,
        ends: Vec<u32>,
        known: &mut HashMap<(u32, Vec<u32>), u32>,
    ) -> u32 {
        if ends.is_empty() {
            return NO_FIELD;
        }
        *known.entry((body, ends.clone())).or_insert_with(|| {
            self.fields.push(Field::new(body, ends));
            self.fields.len() as u32 - 1
        })
    }

    /// Chooses the largest batch that the budget has room for.
    fn fit_memory(&mut self, budget: f64) -> Result<(), Diagnostic> {
        let (nodes, fields) = (f64::from(self.grid.nodes) / MIB, self.fields.len());
        let (field, work) = (nodes / 2.0, nodes * 4.0);
        let links = nodes * self.radii.len() as f64;
        let least = links + field * fields as f64 + work * (self.moving.len() + 1) as f64;
        if least > budget {
            let [columns, rows] = (self.grid.last + 1).to_array();
            let cause = format!("routes need {least:.1} MiB, and their budget is {budget:.1} MiB");
            return Err(Diagnostic::new(cause).at("memory").help(format!(
                "there are {fields} fields of {columns} by {rows} nodes, at {field:.3} MiB each; \
                 let agents share goals, or raise `memory` or `cell_size` under [routes]"
            )));
        }
        let extra_fields = ((budget - least) / work) as u32;
        self.batch = batch_size(&self.grid, fields).min(extra_fields.saturating_add(1));
        Ok(())
    }

    fn body_of(&self, plan: &Plan, request: &Request) -> u32 {
        self.radii.partition_point(|&radius| radius < radius_of(plan, request)) as u32
    }

    /// The body's radius in nodes, rounded up: how far from a wall the lattice is closed to it.
    pub fn spacing(&self, body: u32) -> u32 {
        ((self.radii[body as usize] / self.grid.cell_size).ceil() as u32).clamp(1, 1 << 16)
    }

    /// The directions of a field, solved on the CPU when they are first wanted.
    pub fn directions(&self, field: u32, goal_node: u32) -> Arc<[u32]> {
        let field = &self.fields[field as usize];
        let mut cached = field.solved.lock().unwrap_or_else(PoisonError::into_inner);
        cached.take_if(|(known, _)| *known != goal_node);
        let links = self.links_of(field.body);
        let solve =
            || (goal_node, dijkstra::directions(&self.grid, links, &field.ends_in(goal_node)));
        cached.get_or_insert_with(solve).1.clone()
    }

    pub fn links_of(&self, body: u32) -> &[u8] {
        let nodes = self.grid.nodes as usize;
        &self.links[body as usize * nodes..][..nodes]
    }

    /// The node at which routes to `goal` end; none if the body cannot get near it.
    pub fn end_node(&self, plan: &Plan, body: u32, goal: Vec3) -> Option<u32> {
        let (grid, links) = (&self.grid, self.links_of(body));
        let goal = if plan.space.wraps { plan.space.wrapped(goal) } else { goal };
        if grid.nodes == 0 || plan.obstacles.blocks(goal, 0.0) {
            return None;
        }
        let epsilon = 1e-3 * grid.cell_size;
        let node = grid.entry_node(goal, self.spacing(body) as i32, |node, offset| {
            // Stopping just short admits a goal that lies on a surface.
            let back = -offset.clamp_length_max((offset.length() - 20.0 * epsilon).max(0.0));
            links[grid.number(node) as usize] != 0
                && links::passes(&plan.obstacles, grid.place(node), back, epsilon)
        })?;
        Some(grid.number(node))
    }
}

fn radius_of(plan: &Plan, request: &Request) -> f32 {
    plan.groups[request.group].largest_radius()
}

fn collect_goals(plan: &Plan, state: &State, goals: &mut [Vec<Vec3>]) {
    let Some(goal_field) = plan.memory.find(AgentField::Goal) else { return };
    for (index, agent) in state.agents.iter().enumerate() {
        let goal = state.memory_of(index)[goal_field.index()];
        goals[agent.group as usize].extend((goal.w != 0.0).then_some(goal.truncate()));
    }
}
