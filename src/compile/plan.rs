//! The plan, and the order in which its parts are worked out.

use super::attributes::Attributes;
use super::binding::{BoundScene, bind};
use super::census::Census;
use super::custom::Definition;
use super::features::ShaderFeatures;
use super::formations::Formations;
use super::group::GroupPlan;
use super::guides::Guides;
use super::memory::{AgentField, MemoryLayout};
use super::phases::Phases;
use super::population::Population;
use super::routes::{Request, Routes};
use super::spawning::{Listings, Spawner, list_spawn_files};
use super::targets::Targets;
use super::terrain::Terrain;
use super::weapons::Weapons;
use super::{Grid, Limits, ledges, obstacles};
use crate::agent::{Agent, State};
use crate::geometry::{Space, obstacles::Obstacles};
use crate::scene::reading::{Diagnostic, Key, Within};
use crate::scene::{Edges, Group, Scene, States};
use crate::{AttributeTable, Error, host_memory, io::Map, random};
use glam::Vec4;
use std::sync::{Arc, OnceLock};

/// A checked scene with its names bound and its sizes worked out. The fields stand in the order in
/// which they are made, each from those above it.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// The map's walls are also in `obstacles`.
    pub map: Option<Arc<Map>>,
    listings: Listings,
    pub attributes: Attributes,
    /// With spawn files read, a group added for each formation's anchors, and every table bound.
    pub scene: Scene,
    pub space: Space,
    pub custom_behaviours: Vec<Definition>,
    pub terrain: Terrain,
    pub guides: Guides,
    pub route_requests: Vec<Request>,
    pub population: Population,
    pub census: Census,
    pub targets: Targets,
    pub memory: MemoryLayout,
    pub seed: u32,
    pub groups: Vec<GroupPlan>,
    /// Those that are solid in the next step, which [`Self::advance_to`] keeps up with.
    pub obstacles: Obstacles,
    /// The same, with the ledges that routes avoid.
    pub obstacles_and_ledges: Obstacles,
    /// A bit for each group to which those ledges are walls.
    pub avoid_ledges: u64,
    pub phases: Phases,
    pub weapons: Weapons,
    /// The most events that one agent can raise in one step.
    pub events_per_step: u32,
    pub formations: Formations,
    /// Absent when nobody looks at neighbours.
    pub grid: Option<Grid>,
    pub features: ShaderFeatures,
    /// Start states drawn in advance, which the sources cycle through as they emit.
    pub source_starts: Arc<State>,
    /// The initial state, if planning the routes needed its goals. It is kept until a simulation
    /// takes it.
    pub(super) start: OnceLock<State>,
    /// Absent when nobody navigates, and until [`Self::with_routes`].
    pub routes: Option<Arc<Routes>>,
}

impl Plan {
    pub fn new(scene: &Scene) -> Result<Self, Error> {
        Self::without_routes(scene)?.with_routes()
    }

    /// Enough to check keys and count agents. Routes can take seconds, and may spawn everyone.
    pub fn without_routes(scene: &Scene) -> Result<Self, Error> {
        Self::keeping_room(scene, None)
    }

    pub fn with_routes(mut self) -> Result<Self, Error> {
        self.routes = Routes::new(&self, None)?;
        Ok(self)
    }

    /// `room` is a running scene's [`Population::room`], which a revised plan must keep.
    pub(super) fn keeping_room(scene: &Scene, room: Option<u32>) -> Result<Self, Error> {
        Self::compile(scene.clone(), room)
            .map_err(|diagnostic| explain(scene, scene.group.len(), diagnostic))
    }

    fn compile(mut scene: Scene, room: Option<u32>) -> Result<Self, Diagnostic> {
        // The scene is completed from its files and its formations.
        scene.check_version()?;
        let floor = scene.adopt_floor().within("world")?;
        let map = scene.adopt_map().within("world")?;
        let listings = list_spawn_files(&mut scene, map.as_deref()).within("group")?;
        let attributes = Attributes::new(&mut scene, &listings).within("group")?;
        let own_groups = scene.group.len();
        let memberships = scene.add_anchor_groups()?;

        // Binding checks the tables and collects what they need.
        let BoundScene {
            scene,
            space,
            custom_behaviours,
            terrain,
            guides,
            route_requests,
            population,
            census,
            targets,
            memory,
            events_per_step,
        } = bind(scene, own_groups, &memberships, room)?;

        // Everything else is derived from the bound scene.
        let seed = random::folded_seed(scene.seed);
        let groups = Vec::from_iter(scene.group.iter().enumerate().map(|(index, group)| {
            GroupPlan::new(&scene, group, &targets, &route_requests, index >= own_groups)
        }));
        let largest_body = groups.iter().map(GroupPlan::largest_radius).fold(0.0, f32::max);
        let ledges = ledges::trace(&scene, &terrain, &space);
        let obstacles = obstacles::build(&scene, space, map.as_ref(), floor, ledges, largest_body)?;
        let avoid_ledges = ledges::avoiders(&scene, &route_requests, &memberships);
        let phases = Phases::new(&obstacles).within("obstacle")?;
        let spawner = Spawner {
            scene: &scene,
            space,
            seed,
            listings: &listings,
            attributes: &attributes.names,
            census: &census,
            memory: &memory,
            terrain: &terrain,
            groups: &groups,
            obstacles: &obstacles,
        };
        spawner.check_goal_regions().within("group")?;
        let weapons = Weapons::new(&scene, &space, &census, &groups, &population, &memory)?;
        let events_per_step = events_per_step + weapons.events_per_step();
        let formations =
            Formations::new(&scene, &census, &targets, memberships).within("formation")?;
        // The sort also compacts the living agents, lets projectiles search for hits, and leaves
        // the copy of the state from which the members of fixed formations are moved.
        let must_sort = population.is_changing() || weapons.can_hit() || formations.any_fixed();
        let grid = Grid::new(&space, &census, &groups, must_sort);
        let features = ShaderFeatures::new(&groups, &weapons);
        // A source may emit at any time.
        let emitter = Spawner { obstacles: &obstacles.at_any_time(), ..spawner };
        let source_starts = emitter.draw_source_starts(&population).within("source")?.into();
        Ok(Self {
            map,
            listings,
            attributes,
            scene,
            space,
            custom_behaviours,
            terrain,
            guides,
            route_requests,
            population,
            census,
            targets,
            memory,
            seed,
            groups,
            obstacles_and_ledges: obstacles.with_ledges(),
            obstacles,
            avoid_ledges,
            phases,
            weapons,
            events_per_step,
            formations,
            grid,
            features,
            source_starts,
            start: OnceLock::new(),
            routes: None,
        })
    }

    pub fn spawner(&self) -> Spawner<'_> {
        let Self { scene, listings, census, memory, terrain, groups, obstacles, .. } = self;
        Spawner {
            scene,
            space: self.space,
            seed: self.seed,
            listings,
            attributes: &self.attributes.names,
            census,
            memory,
            terrain,
            groups,
            obstacles,
        }
    }

    pub fn has_limits_from_attributes(&self) -> bool {
        self.groups.iter().flat_map(|group| &group.limit_attributes).any(Option::is_some)
    }

    /// An agent's limits, given its memory.
    #[inline]
    pub fn limits_of(&self, agent: &Agent, memory: &[Vec4]) -> Limits {
        let group = &self.groups[agent.group as usize];
        group.limits.with_own(self.seed, agent.id, |which| {
            Some(group.limit_attributes[which].as_ref()?.value(self.memory.attributes_in(memory)))
        })
    }

    /// Whether any route can be other than a straight line.
    pub fn has_detours(&self) -> bool {
        !self.obstacles.is_empty() || self.scene.routes_weigh_zones()
    }

    pub fn edges(&self) -> Edges {
        self.scene.world.edges
    }

    pub fn event_capacity(&self) -> u32 {
        self.scene
            .max_events
            .unwrap_or(self.most_events_in_a_step().clamp(16_384, 4_000_000) as u32)
    }

    /// How many steps can pass between two readings of the events with none dropped.
    pub fn steps_between_event_reads(&self) -> u64 {
        u64::from(self.event_capacity())
            .checked_div(self.most_events_in_a_step())
            .unwrap_or(u64::MAX)
            .max(1)
    }

    fn most_events_in_a_step(&self) -> u64 {
        u64::from(self.events_per_step) * u64::from(self.census.capacity)
    }

    /// Returns a function from a state to the agents that users see. It drops the anchors and, in a
    /// plane, copies z and the vertical speed from the height field.
    pub fn report(&self) -> impl Fn(State) -> Vec<Agent> + use<> {
        let (height, width) = (self.memory.find(AgentField::Height), self.memory.width as usize);
        let own_groups = self.census.own_groups;
        move |mut state| {
            if let Some(height) = height {
                let heights = state.memory.iter().skip(height.index()).step_by(width);
                for (agent, height) in state.agents.iter_mut().zip(heights) {
                    (agent.position[2], agent.velocity[2]) = (height.x, height.y);
                }
            }
            state.agents.retain(|agent| (agent.group as usize) < own_groups);
            state.agents
        }
    }

    /// Returns a function from a state, in the order of its ids, to its attributes and states.
    pub fn report_attributes(&self) -> impl Fn(&State) -> AttributeTable + use<> {
        let (names, layout) = (self.attributes.names.clone(), self.memory.clone());
        let machines = self.scene.group[..self.census.own_groups].iter().map(Group::first_states);
        let fields =
            Vec::from_iter(machines.clone().map(|it| it.map(|it| it.memory_field.index())));
        let state_names = |it: &States| it.of.iter().map(|state| state.name.clone()).collect();
        let state_names = Vec::from_iter(machines.map(|it| it.map_or(Vec::new(), state_names)));
        move |state| {
            let mut table = AttributeTable::new(names.clone(), state_names.clone());
            for (index, agent) in state.agents.iter().enumerate() {
                let (Some(field), memory) =
                    (fields.get(agent.group as usize), state.memory_of(index))
                else {
                    continue;
                };
                let present = field.map_or(0, |field| memory[field].x as usize);
                table.push(agent, layout.attributes_in(memory), present);
            }
            table
        }
    }

    /// Refuses a scene if the host lacks room for `copies` copies of its agents plus `more` bytes.
    pub fn require_memory(&self, copies: u64, more: u64) -> Result<(), Error> {
        let each = size_of::<Agent>() as u64 + 16 * u64::from(self.memory.width);
        let bytes = copies * each * u64::from(self.census.at_start) + more;
        let Some(shortage) = host_memory::shortage(bytes) else { return Ok(()) };
        let cause = format!("{} agents need {shortage}", self.census.capacity);
        Err(Error::Memory(self.too_many(Diagnostic::new(cause)).to_string()))
    }

    /// An error that points at the largest group's `count`, or at `max_agents` if most of the
    /// capacity is for later agents.
    pub fn too_many(&self, diagnostic: Diagnostic) -> Error {
        if self.population.room > self.census.at_start {
            return self.explain(diagnostic.at("max_agents"));
        }
        let counts = &self.census.counts;
        let largest = (0..counts.len()).max_by_key(|&index| counts[index]).unwrap_or(0);
        self.explain(diagnostic.at("count").at(largest).at("group"))
    }

    /// Turns a diagnostic into an error that points at the scene's text.
    pub fn explain(&self, diagnostic: Diagnostic) -> Error {
        explain(&self.scene, self.census.own_groups, diagnostic)
    }
}

/// Anchor groups are not in the scene's text, so a diagnostic in one points at its formation.
fn explain(scene: &Scene, own_groups: usize, mut diagnostic: Diagnostic) -> Error {
    if let [Key::Name(table), Key::Index(index), ..] = &mut diagnostic.path[..]
        && table == "group"
        && (own_groups..own_groups + scene.formation.len()).contains(index)
    {
        (*table, *index) = ("formation".into(), *index - own_groups);
    }
    scene.explain(diagnostic)
}
