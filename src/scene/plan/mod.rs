//! A checked scene with its names bound and its sizes worked out. Both back ends start from here.

mod arsenal;
mod avoidance;
mod cache;
mod cases;
mod even;
mod formations;
mod goals;
mod grid;
pub(crate) mod guides;
mod limits;
mod listing;
mod maps;
mod obstacles;
mod population;
mod resolver;
mod revision;
pub(crate) mod routes;
mod sight;
mod targets;
mod terrain;
mod turnover;
mod wrapping;

pub(crate) use arsenal::{Arsenal, Chart, Gun};
pub(crate) use avoidance::Avoider;
pub(crate) use cache::Cache;
use cases::Cases;
#[cfg(test)]
pub(crate) use formations::PatternRecord;
pub(crate) use formations::{FormationRecord, Formations, Stage, UNMEASURED, assignment};
pub(crate) use grid::Grid;
pub(crate) use limits::LimitRanges;
pub(crate) use listing::{ListedIn, Listing};
pub(crate) use maps::Mapping;
pub(crate) use obstacles::{Budget, Obstacles, Piece};
pub(crate) use resolver::{Resolver, Slot};
pub(crate) use sight::Sight;
pub(crate) use targets::{LEAF_MEMBERS, Targets};
pub(crate) use terrain::{Leap, LeapKind, Level, STEP_HEIGHT, Terrain};
pub(crate) use turnover::{Schedule, SinkShape, Turnover};
pub(crate) use wrapping::{offset_between, within_a_turn};

use super::reading::{Fault, Rule, Value, Within};
use super::{Behaviour, Blend, Edges, Scene, loading};
use crate::{Error, agent::State, random};
use glam::Vec3;
use std::sync::{Arc, OnceLock};

pub(crate) const MAX_AGENTS: u32 = 100_000_000;
/// A set of groups is one bit for each.
pub(crate) const MAX_GROUPS: usize = 64;
/// Every row of a table repeats its group's name.
const MAX_NAME: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub scene: Scene,
    pub volume: bool,
    pub seed: u32,
    pub origin: Vec3,
    pub size: Vec3,
    /// Agents in each group at the start, and their sum.
    pub counts: Vec<u32>,
    pub initial_count: u32,
    /// The most agents that can be alive at once.
    pub agent_count: u32,
    pub turnover: Turnover,
    pub terrain: Terrain,
    /// The scene's own groups. The rest are the anchors of its formations.
    pub own_groups: usize,
    pub formations: Formations,
    pub source_starts: Arc<State>,
    /// The initial state, from when routes needed its goals until a simulation takes it.
    pub start: OnceLock<State>,
    /// Whether agents notice that they have arrived.
    pub arrivals: bool,
    /// The most events that one agent can raise in one step.
    pub events_a_step: u32,
    pub groups: Vec<GroupPlan>,
    pub arsenal: Arsenal,
    pub guides: guides::Guides,
    pub obstacles: Arc<Obstacles>,
    pub route_requests: Vec<routes::Request>,
    /// Absent when nobody navigates.
    pub routes: Option<Arc<routes::Routes>>,
    /// Its walls are among the obstacles.
    pub map: Option<Arc<crate::formats::Map>>,
    /// Slots of memory that each agent carries.
    pub memory_slots: u32,
    pub targets: Targets,
    /// The fixed points and the markers that are aimed at.
    pub target_points: Vec<Vec3>,
    /// Absent when nobody looks at neighbours.
    pub grid: Option<Grid>,
    pub cases: Cases,
}

#[derive(Clone, Debug)]
pub(crate) struct GroupPlan {
    /// The group's `steer` list as one blend.
    pub root: Behaviour,
    pub limits: LimitRanges,
    pub avoider: Avoider,
    /// The longest sight of any of its behaviours; 0 if none looks.
    pub reach: f32,
    /// Whether an angular behaviour or the motor, rather than the velocity, may decide the facing.
    pub turns: bool,
}

impl Plan {
    pub fn new(scene: &Scene) -> Result<Self, Error> {
        Self::without_routes(scene)?.with_routes()
    }

    pub fn with_routes(mut self) -> Result<Self, Error> {
        self.routes = routes::Routes::new(&self, None)?;
        Ok(self)
    }

    /// Enough to check keys and count agents. Routes can take seconds, and may spawn everyone.
    pub fn without_routes(scene: &Scene) -> Result<Self, Error> {
        Self::resolve(scene.clone(), None).map_err(|fault| scene.explain(fault))
    }

    /// A running scene keeps the `room` that its sources were given.
    fn resolve(mut scene: Scene, room: Option<u32>) -> Result<Self, Fault> {
        loading::check_version(scene.version)?;
        let map = scene.adopt_map().within("world")?;
        scene.list_spawn_files(map.as_deref()).within("group")?;
        let own_groups = scene.group.len();
        let rolls = scene.add_anchor_groups()?;
        let counts = count_agents(&scene).within("group")?;
        let mut resolver = Resolver::new(&scene, &counts);
        resolver.custom_behaviours = scene.define_behaviours().within("behaviour")?;

        // Groups are resolved apart from the rest, since each needs to know which one it is.
        let mut groups = std::mem::take(&mut scene.group);
        scene.resolve(Rule::Any, &mut resolver)?;
        resolver.terrain = Terrain::new(&scene)?;
        resolver.raise_events(2 * u32::from(Terrain::is_in(&scene)));
        resolver.raise_events((!rolls.is_empty()).into());
        resolver.guides = guides::Guides::new(&scene)?;
        for (index, group) in groups.iter_mut().enumerate() {
            resolver.enter_group(index);
            resolver.has_slots = rolls.iter().any(|roll| roll.members.contains(&index));
            resolver.kinematic = group.motor.handling().is_kinematic();
            resolver.turning_radius = group.motor.turning_radius();
            group.resolve(Rule::Any, &mut resolver).within(index).within("group")?;
        }
        scene.group = groups;

        let initial_count = counts.iter().sum();
        let turnover = Turnover::new(&scene, initial_count, room, &resolver)?;
        resolver.targets.make_room(&turnover);
        if turnover.is_changing() || resolver.targets.goals {
            resolver.expect_arrivals();
        }
        let events_a_step = resolver.events_a_step
            + u32::from(resolver.arrivals)
            + 2 * u32::from(turnover.is_changing());

        let groups = scene.group.iter().map(|group| {
            let root = Behaviour::new(Blend::new(group.steer.clone()));
            let (reach, turns) = (root.reach(), root.turns() || group.motor.handling().turns());
            let avoider = Avoider::new(&scene, group);
            GroupPlan { avoider, turns, root, limits: LimitRanges::new(group), reach }
        });
        let mut plan = Self {
            volume: scene.world.is_volume(),
            seed: scene.seed as u32 ^ random::scramble((scene.seed >> 32) as u32),
            origin: scene.world.origin.get(),
            size: scene.world.size.get(),
            agent_count: initial_count + turnover.room,
            initial_count,
            turnover,
            own_groups,
            formations: Formations::default(),
            terrain: std::mem::take(&mut resolver.terrain),
            source_starts: Arc::default(),
            start: OnceLock::new(),
            arrivals: resolver.arrivals,
            events_a_step,
            counts,
            guides: std::mem::take(&mut resolver.guides),
            groups: groups.collect(),
            arsenal: Arsenal::default(),
            obstacles: Arc::default(),
            route_requests: std::mem::take(&mut resolver.route_requests),
            routes: None,
            memory_slots: resolver.memory_slots()
                + u32::from(resolver.arrivals)
                + u32::from(resolver.targets.goals),
            map,
            target_points: (resolver.targets.points.iter().copied())
                .chain(resolver.targets.markers.iter().map(|(_, at)| *at))
                .collect(),
            targets: resolver.targets.clone(),
            grid: None,
            cases: Cases::default(),
            scene,
        };
        plan.obstacles = plan.build_obstacles()?;
        plan.check_goal_regions().within("group")?;
        plan.arsenal = Arsenal::new(&plan)?;
        plan.events_a_step += plan.arsenal.events_a_step();
        plan.formations = Formations::new(&plan, rolls).within("formation")?;
        plan.grid = Grid::new(&plan);
        plan.cases = Cases::new(&plan);
        plan.source_starts = plan.draw_source_starts().within("source")?.into();
        Ok(plan)
    }

    /// Where an agent keeps its goal, in a scene that has any: the point, and 1 for w.
    pub fn goal_slot(&self) -> Option<Slot> {
        self.targets.goals.then(|| Slot(self.memory_slots - 1))
    }

    /// Where an agent keeps its last arrival: see `shaders/shared/arrival.wgsl`.
    pub fn arrival_slot(&self) -> Option<Slot> {
        self.arrivals.then(|| Slot(self.memory_slots - 1 - u32::from(self.targets.goals)))
    }

    pub fn event_capacity(&self) -> u32 {
        let in_a_step = u64::from(self.events_a_step) * u64::from(self.agent_count);
        self.scene.max_events.unwrap_or(in_a_step.clamp(16_384, 4_000_000) as u32)
    }

    /// How many steps can pass between two readings of the events with none dropped.
    pub fn steps_that_events_fit(&self) -> u64 {
        let in_a_step = u64::from(self.events_a_step) * u64::from(self.agent_count);
        u64::from(self.event_capacity()).checked_div(in_a_step).unwrap_or(u64::MAX).max(1)
    }

    pub fn edges(&self) -> Edges {
        self.scene.world.edges
    }

    /// 1 / size, and 0 along the z of a plane.
    pub fn inverse_size(&self) -> Vec3 {
        self.size.map(|size| if size > 0.0 { size.recip() } else { 0.0 })
    }

    /// The point of the world that `point` wraps to.
    pub fn wrapped(&self, point: Vec3) -> Vec3 {
        let laps = ((point - self.origin) * self.inverse_size()).floor();
        let inside = point - laps * self.size;
        // Rounding can leave the result on the far border, which is the near one.
        let outside = inside.cmpge(self.origin + self.size) | inside.cmplt(self.origin);
        Vec3::select(outside, self.origin, inside)
    }

    /// Refuses a scene if the host lacks room for so many copies of its agents, and `more` bytes.
    pub fn require_memory(&self, copies: u64, more: u64) -> Result<(), Error> {
        let each = size_of::<crate::Agent>() as u64 + 16 * u64::from(self.memory_slots);
        let bytes = copies * each * u64::from(self.initial_count) + more;
        let Some(shortage) = crate::memory::shortage(bytes) else { return Ok(()) };
        let cause = format!("{} agents need {shortage}", self.agent_count);
        Err(Error::Memory(self.too_many(Fault::new(cause)).to_string()))
    }

    /// An error that blames the size of the largest group.
    pub fn too_many(&self, fault: Fault) -> Error {
        if self.turnover.room > self.initial_count {
            return self.scene.explain(fault.at("max_agents"));
        }
        let largest = (0..self.counts.len()).max_by_key(|&index| self.counts[index]).unwrap_or(0);
        self.scene.explain(fault.at("count").at(largest).at("group"))
    }
}

fn count_agents(scene: &Scene) -> Result<Vec<u32>, Fault> {
    if scene.group.is_empty() {
        let help = "add a [[group]] with a `name` and a `count`";
        return Err(Fault::new("the scene has no group of agents").help(help));
    }
    if scene.group.len() > MAX_GROUPS {
        return Err(Fault::new(format!("a scene holds at most {MAX_GROUPS} groups")).at(MAX_GROUPS));
    }
    let mut counts = Vec::new();
    for (index, group) in scene.group.iter().enumerate() {
        if scene.group[..index].iter().any(|earlier| earlier.name == group.name) {
            let cause = format!("there is already a group named `{}`", group.name);
            return Err(Fault::new(cause).at("name").at(index));
        }
        if !group.is_anchors && group.name.chars().count() > MAX_NAME {
            let cause = format!("a group's name has at most {MAX_NAME} characters");
            return Err(Fault::new(cause).at("name").at(index));
        }
        counts.push(
            group
                .size(scene.source.iter().any(|source| source.group == group.name))
                .within(index)?,
        );
        let total: u64 = counts.iter().copied().map(u64::from).sum();
        if total > MAX_AGENTS.into() {
            let cause = format!("too many agents: {total}, and a scene holds at most {MAX_AGENTS}");
            return Err(Fault::new(cause).at("count").at(index));
        }
    }
    Ok(counts)
}
