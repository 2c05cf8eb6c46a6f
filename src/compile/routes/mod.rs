//! The route fields that a scene needs, and the lattice that they are solved on.

mod changes;
pub(super) mod closed_gaps;
mod congestion;
mod field;
mod host_goals;
mod jumps;
mod kinds;
mod lattice;
mod moving;
mod request;
pub(crate) mod stored;
mod table;
mod tight_gaps;
mod zones;

pub(crate) use congestion::Refresh;
pub(crate) use field::{Field, Traveller};
pub(crate) use host_goals::{GivenGoal, HOST_FIELDS, HostGoals};
pub(crate) use jumps::{RUN_UP_RESPONSE, RouteJump, can_run_up};
pub(crate) use request::{Ends, Moving, Request};

use super::{AgentField, Plan};
use crate::geometry::obstacles::Obstacles;
use crate::geometry::routes::{JumpLink, RouteGrid, regions};
use crate::scene::reading::Diagnostic;
use crate::{Error, agent::State};
use glam::Vec3;
use host_goals::point_key;
use kinds::{Kind, Variants};
use moving::MAX_MOVING;
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

// These are explained in `shaders/routes/grid.wgsl` and `work.wgsl`.
pub(crate) const NO_FIELD: u32 = u32::MAX;
pub(crate) const UNSOLVED: u32 = 0;
pub(crate) const BLOCKED: u32 = 1;
pub(crate) const FIRST_GOAL_NODE: u32 = 2;
/// A group has a hash of its members' nodes, below this, in place of a node's number.
pub(crate) const GROUP_KEYS: u32 = 1 << 23;

/// Keys in `State::shared`: two goal nodes for each moving goal, and a GPU's half-solved fields.
pub(crate) const GOAL_NODES: &str = "route_editions";
pub(crate) const HALF_SOLVED: [&str; 2] = ["moving_lengths", "moving_marks"];

/// Fields are solved in batches of at most this many nodes and this many fields.
const NODES_IN_A_BATCH: u32 = 1 << 23;
const FIELDS_IN_A_BATCH: u32 = 1024;
const MIB: f64 = 1_048_576.0;

#[derive(Clone, Debug)]
pub(crate) struct Routes {
    pub grid: RouteGrid,
    /// A `body` is one of these among one layout of the obstacles: `layout * kinds.len() + kind`.
    kinds: Vec<Kind>,
    pub variants: Variants,
    /// For each layout, with the ledges.
    obstacles: Vec<Obstacles>,
    /// The links of every node, for each body in turn.
    pub links: Arc<[u8]>,
    /// For each body: its jumps, and their links alone.
    pub jumps: Arc<[Vec<RouteJump>]>,
    jump_links: Arc<[Vec<JumpLink>]>,
    /// For each node; empty unless routes weigh zones.
    pub zone_delays: Arc<[u16]>,
    /// The region of every node, for each body in turn; empty if nobody settles for the nearest
    /// place.
    pub regions: Arc<[u32]>,
    /// The moving goals. Their fields come first in `fields`, in this order.
    pub moving: Vec<Moving>,
    pub fields: Vec<Field>,
    /// Starts with a row for each variant: its field, the index and count of its extra rows, and
    /// its spacing and kind. An extra row has the bits of x and y of an exit, or of an agent's goal. A
    /// goal's row also has its field, and those rows are sorted.
    pub table: Vec<[u32; 4]>,
    /// How many fields are solved at once.
    pub batch: u32,
    /// Present if crowds make a way longer.
    pub congestion: Option<Refresh>,
    /// Tells a snapshot's stored fields from those of other routes.
    pub fingerprint: u32,
    /// The goals that the scene gives each group, sorted by `point_key`.
    goals: Arc<[Vec<Vec3>]>,
    /// The number of fields, and the table, without the goals that a host has given.
    own_fields: usize,
    own_table: Arc<[[u32; 4]]>,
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
        let (kinds, variants) = kinds::classify(plan);
        let grid = lattice::lay_out(plan, &radii_of(plan)).map_err(explain)?;
        let layouts = plan.phases.layouts.iter();
        let (links, moving, fields, table, goals, own_fields, own_table) = Default::default();
        let mut routes = Self {
            grid,
            kinds,
            variants,
            obstacles: layouts.map(|&steps| plan.obstacles_and_ledges.after(steps)).collect(),
            links,
            jumps: Arc::default(),
            jump_links: Arc::default(),
            zone_delays: Arc::default(),
            regions: Arc::default(),
            congestion: None,
            fingerprint: 0,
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
            routes.link(plan, old).map_err(explain)?;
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
        // Squads can do without fields, so they get only as many as there is room for.
        let mut most_squads = MAX_MOVING;
        while let Err(diagnostic) = routes.assign(plan, &goals, most_squads) {
            most_squads =
                routes.routed_squads().checked_sub(1).ok_or_else(|| explain(diagnostic))?;
        }
        if routes.has_stored_state() {
            routes.fingerprint = routes.make_fingerprint();
        }
        (routes.goals, routes.own_fields) = (goals.into(), routes.fields.len());
        routes.own_table = routes.table.as_slice().into();
        Ok(Some(routes.into()))
    }

    /// Finds the ways of every body, or takes them from the `old` routes if they are the same.
    fn link(&mut self, plan: &Plan, old: Option<(&Plan, &Arc<Self>)>) -> Result<(), Diagnostic> {
        if self.obstacles.len() > 1 {
            // The links of many layouts could take all the memory that there is.
            self.fit_memory(plan.scene.routes.memory.into())?;
        }
        self.zone_delays = zones::delays(plan, &self.grid, self.kinds[0].radius).into();
        let reusable = old.filter(|(running, old)| {
            plan.has_same_obstacles(running)
                && (&old.kinds, &old.zone_delays) == (&self.kinds, &self.zone_delays)
                && bytemuck::bytes_of(&old.grid) == bytemuck::bytes_of(&self.grid)
        });
        let bodies = 0..self.bodies();
        if let Some((_, old)) = reusable {
            (self.links, self.jumps) = (old.links.clone(), old.jumps.clone());
        } else {
            let links = |body| {
                lattice::links_for(
                    plan,
                    self.obstacles_of(body),
                    &self.grid,
                    self.kind_of(body).radius,
                )
            };
            self.links = Vec::from_iter(bodies.clone().map(links)).concat().into();
            self.jumps = bodies.clone().map(|body| self.link_jumps(plan, body)).collect();
        }
        let links = |jumps: &Vec<RouteJump>| jumps.iter().map(|jump| jump.link).collect();
        self.jump_links = self.jumps.iter().map(links).collect();
        if plan.route_requests.iter().any(|request| request.or_nearest) {
            let known = reusable.map(|(_, old)| old.regions.clone()).filter(|it| !it.is_empty());
            let regions = bodies.flat_map(|body| regions::label(self.ways(body)));
            self.regions = known.unwrap_or_else(|| regions.collect());
        }
        Ok(())
    }

    /// Whether any field changes from step to step.
    pub fn can_change(&self) -> bool {
        !self.moving.is_empty() || self.congestion.is_some()
    }

    /// Gives a field to every request, to the `goals` that each group's agents have, and to at most
    /// `most_squads` squads.
    fn assign(
        &mut self,
        plan: &Plan,
        goals: &[Vec<Vec3>],
        most_squads: usize,
    ) -> Result<(), Diagnostic> {
        self.table = vec![[NO_FIELD, 0, 0, 1]; self.variants.travellers.len()];
        self.assign_moving(plan)?;
        let squad_rows = self.assign_squads(plan, most_squads);

        let mut known = HashMap::new();
        for (index, request, traveller) in self.each_variant(plan) {
            let first = self.table.len();
            let end = |point: &Vec3| self.goal_node(plan, traveller, *point);
            match &request.ends {
                Ends::Point(point) => {
                    let ends = Vec::from_iter(end(point));
                    self.table[index][0] = self.field_to(traveller, ends, &mut known);
                }
                Ends::Exits(exits) => {
                    let ends = exits.iter().filter_map(end).collect();
                    self.table[index][0] = self.field_to(traveller, ends, &mut known);
                    self.table.extend(exits.iter().map(point_key).map(|[x, y]| [x, y, 0, 0]));
                }
                Ends::Goals => {
                    let goals = &goals[request.group];
                    let ends: Vec<_> = goals.par_iter().map(end).collect();
                    for ([x, y], end) in goals.iter().map(point_key).zip(ends) {
                        let field = self.field_to(traveller, Vec::from_iter(end), &mut known);
                        self.table.push([x, y, field, 0]);
                    }
                }
                Ends::Squads => self.table.push(squad_rows[index]),
                Ends::Moving(_) => {}
            }
            let count = (self.table.len() - first) as u32;
            let rows = [first as u32, count, self.spacing_and_kind(traveller.body)];
            self.table[index][1..].copy_from_slice(&rows);
        }
        let counts = [self.moving.len(), self.fields.len() - self.moving.len()];
        let can_grow = self.lead_to_goals(plan);
        let is_congested = plan.scene.routes.congestion && (can_grow || !self.fields.is_empty());
        self.congestion = is_congested
            .then(|| Refresh::new(plan, &self.grid, counts.map(|count| count as u32), can_grow));
        self.fit_memory(plan.scene.routes.memory.into())
    }

    fn field_to(
        &mut self,
        traveller: Traveller,
        ends: Vec<u32>,
        known: &mut HashMap<(Traveller, Vec<u32>), u32>,
    ) -> u32 {
        if ends.is_empty() {
            return NO_FIELD;
        }
        *known.entry((traveller, ends.clone())).or_insert_with(|| {
            self.fields.push(Field::new(traveller, ends));
            self.fields.len() as u32 - 1
        })
    }

    /// Chooses the largest batch that the budget has room for.
    fn fit_memory(&mut self, budget: f64) -> Result<(), Diagnostic> {
        let (nodes, fields) = (f64::from(self.grid.nodes) / MIB, self.fields.len());
        let (field, work) =
            (nodes * if self.congestion.is_some() { 2.5 } else { 0.5 }, nodes * 4.0);
        let per_body = if self.nearest_goals() != 0 { 5.0 } else { 1.0 };
        let links =
            nodes * per_body * f64::from(self.bodies()) + 2.0 * self.zone_delays.len() as f64 / MIB;
        let patches = self.congestion.map_or(0.0, |it| 12.0 * f64::from(it.patches) / MIB);
        let least = links + patches + field * fields as f64 + work * f64::from(self.jobs() + 1);
        if least > budget {
            let [columns, rows] = (self.grid.last + 1).to_array();
            let cause = format!("routes need {least:.1} MiB, and their budget is {budget:.1} MiB");
            let layouts = match self.obstacles.len() {
                1 => String::new(),
                count => format!(", for {count} different sets of active obstacles"),
            };
            return Err(Diagnostic::new(cause).at("memory").help(format!(
                "there are {fields} fields of {columns} by {rows} nodes, at {field:.3} MiB \
                 each{layouts}; let agents share goals, or raise `memory` or `cell_size` under [routes]"
            )));
        }
        let extra_fields = ((budget - least) / work) as u32;
        self.batch = batch_size(&self.grid, fields).min(extra_fields.saturating_add(1));
        Ok(())
    }

    /// The row of each variant, its request and its traveller.
    fn each_variant<'a>(&self, plan: &'a Plan) -> Vec<(usize, &'a Request, Traveller)> {
        let both = plan.route_requests.iter().cycle().zip(&self.variants.travellers);
        both.enumerate().map(|(row, (request, traveller))| (row, request, *traveller)).collect()
    }

    fn bodies(&self) -> u32 {
        (self.kinds.len() * self.obstacles.len()) as u32
    }

    fn kind_of(&self, body: u32) -> &Kind {
        &self.kinds[body as usize % self.kinds.len()]
    }

    fn obstacles_of(&self, body: u32) -> &Obstacles {
        &self.obstacles[body as usize / self.kinds.len()]
    }

    /// The same traveller among another layout.
    fn among(&self, traveller: Traveller, layout: u32) -> Traveller {
        let kinds = self.kinds.len() as u32;
        Traveller { body: layout * kinds + traveller.body % kinds, ..traveller }
    }

    /// A fixed goal has a field for each layout. A moving goal has one, for the present `layout`.
    pub fn traveller_of(&self, field: usize, layout: u32) -> Traveller {
        let traveller = self.fields[field].traveller;
        if field < self.moving.len() { self.among(traveller, layout) } else { traveller }
    }

    /// The body's radius in nodes, rounded up: how far from a wall the lattice is closed to it.
    pub fn spacing(&self, body: u32) -> u32 {
        ((self.kind_of(body).radius / self.grid.cell_size).ceil() as u32).clamp(1, 1 << 16)
    }
}

/// The distinct radii of the groups that navigate, ascending.
fn radii_of(plan: &Plan) -> Vec<f32> {
    let groups = plan.route_requests.iter().map(|request| &plan.groups[request.group]);
    let mut radii = Vec::from_iter(groups.map(|group| group.largest_radius()));
    radii.sort_by(f32::total_cmp);
    radii.dedup();
    radii
}

fn collect_goals(plan: &Plan, state: &State, goals: &mut [Vec<Vec3>]) {
    let Some(goal_field) = plan.memory.find(AgentField::Goal) else { return };
    for (index, agent) in state.agents.iter().enumerate() {
        let goal = state.memory_of(index)[goal_field.index()];
        goals[agent.group as usize].extend((goal.w != 0.0).then_some(goal.truncate()));
    }
}
