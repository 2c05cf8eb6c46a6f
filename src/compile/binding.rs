//! Checks every table of a scene, binds the names in it, and collects what it asks for.

use super::census::{Census, count_agents};
use super::custom::{self, Definition};
use super::formations::Membership;
use super::guides::Guides;
use super::memory::{FieldContents, MemoryLayout, RequiredFields};
use super::population::Population;
use super::progress::watches_progress;
use super::routes::{Ends, Request, can_run_up};
use super::targets::Targets;
use super::terrain::Terrain;
use crate::geometry::{FlowField, Polyline, Space};
use crate::scene::binding::Component::{Real, Whole};
use crate::scene::binding::{
    Binder, Component, CustomSignature, JumpParams, MemoryField, Packed, Route,
};
use crate::scene::reading::{Diagnostic, Rule, Value, Within};
use crate::scene::{
    Edges, Group, IfBlocked, Motor, PointMotor, Scene, Target, TargetKind, Vector,
    require_attribute,
};

/// How deep tables may nest. A combinator takes two levels, so behaviours nest about 20 deep.
const MAX_DEPTH: u32 = 44;
/// Bounds the size of the steering shader, into which every part is compiled.
const MAX_PARTS: usize = 1024;

/// The parts of a plan that binding makes.
pub(super) struct BoundScene {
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
    /// The most events that one agent can raise in one step, not counting those of weapons.
    pub events_per_step: u32,
}

/// The groups from `own_groups` on are anchors. `room` is as for [`Population::new`].
pub(super) fn bind(
    mut scene: Scene,
    own_groups: usize,
    memberships: &[Membership],
    room: Option<u32>,
) -> Result<BoundScene, Diagnostic> {
    let counts = count_agents(&scene, own_groups).within("group")?;
    let mut binder = SceneBinder::new(&scene, own_groups, &counts);
    binder.custom_behaviours = custom::define_all(&scene).within("behaviour")?;

    // Groups are bound last, since they name paths, flows and jumps, which are built from the rest
    // of the scene.
    let mut groups = std::mem::take(&mut scene.group);
    scene.resolve(Rule::Any, &mut binder)?;
    let space = binder.space;
    binder.terrain = Terrain::new(&scene)?;
    binder.guides = Guides::new(&scene, &space)?;
    for (index, group) in groups.iter_mut().enumerate() {
        let has_slots = memberships.iter().any(|membership| membership.members.contains(&index));
        binder.group = BoundGroup {
            index,
            has_slots,
            takes_jumps: scene.routes_take_jumps() && index < own_groups && can_run_up(group),
            motor: group.motor.clone(),
            attributes: group.attributes.keys().cloned().collect(),
        };
        group.resolve(Rule::Any, &mut binder).within(index).within("group")?;
        super::rate::check(group).within(index).within("group")?;
    }
    scene.group = groups;

    let at_start = counts.iter().sum();
    let spare_anchors: u32 = memberships.iter().map(|membership| membership.spare).sum();
    let population = Population::new(&scene, at_start - spare_anchors, room, &binder)?;
    let census = Census { counts, at_start, capacity: at_start + population.room, own_groups };
    let SceneBinder { custom_behaviours, terrain, guides, route_requests, mut targets, .. } =
        binder;
    targets.size_trees(&population);

    let goals = targets.aims_at_goals || scene.group.iter().any(Group::has_goals);
    let arrivals = binder.expects_arrivals || goals || population.is_changing();
    let progress = watches_progress(&scene, binder.expects_arrivals);
    let memory = binder
        .memory
        .finished(&scene, RequiredFields { arrivals, goals, progress, hits: binder.watches_hits });
    let events_per_step = binder.events_per_step
        + u32::from(arrivals)
        + u32::from(progress)
        + u32::from(scene.has_crowds())
        + u32::from(!memberships.is_empty())
        + 2 * u32::from(Terrain::is_in(&scene))
        + 2 * u32::from(population.is_changing());
    Ok(BoundScene {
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
    })
}

/// Checks a value that names nothing else in its scene.
pub(super) fn check_alone(mut value: impl Value) -> Result<(), Diagnostic> {
    value.resolve(Rule::Any, &mut SceneBinder::new(&Scene::new(), 0, &[]))
}

struct SceneBinder {
    space: Space,
    group_names: Vec<String>,
    attribute_names: Vec<String>,
    own_groups: usize,
    custom_behaviours: Vec<Definition>,
    terrain: Terrain,
    guides: Guides,
    has_congestion: bool,

    group: BoundGroup,
    depth: u32,

    parts: usize,
    targets: Targets,
    memory: MemoryLayout,
    route_requests: Vec<Request>,
    expects_arrivals: bool,
    watches_hits: bool,
    events_per_step: u32,
}

/// The group whose tables are being bound.
struct BoundGroup {
    index: usize,
    /// Whether it is in a formation.
    has_slots: bool,
    /// Whether its routes may lead over jumps.
    takes_jumps: bool,
    motor: Motor,
    attributes: Vec<String>,
}

impl SceneBinder {
    fn new(scene: &Scene, own_groups: usize, counts: &[u32]) -> Self {
        let world = &scene.world;
        Self {
            space: Space {
                origin: world.origin.get(),
                size: world.size.get(),
                volume: world.is_volume(),
                wraps: world.edges == Edges::Wrap,
            },
            group_names: scene.group.iter().map(|group| group.name.clone()).collect(),
            attribute_names: scene.attribute_names(),
            own_groups,
            custom_behaviours: Vec::new(),
            terrain: Terrain::default(),
            guides: Guides::default(),
            has_congestion: scene.routes.congestion,
            group: BoundGroup {
                index: 0,
                has_slots: false,
                takes_jumps: false,
                motor: PointMotor::new().into(),
                attributes: Vec::new(),
            },
            depth: 0,
            parts: 0,
            targets: Targets::new(scene, counts),
            memory: MemoryLayout::new(scene),
            route_requests: Vec::new(),
            expects_arrivals: false,
            watches_hits: false,
            events_per_step: 0,
        }
    }
}

impl Binder for SceneBinder {
    fn is_volume(&self) -> bool {
        self.space.volume
    }

    fn motor(&self) -> &Motor {
        &self.group.motor
    }

    fn enter_table(&mut self) -> Result<(), Diagnostic> {
        if self.depth == MAX_DEPTH {
            return Err(Diagnostic::new("behaviours are nested more than 20 deep"));
        }
        self.depth += 1;
        Ok(())
    }

    fn leave_table(&mut self) {
        self.depth -= 1;
    }

    fn count_parts(&mut self, parts: usize) -> Result<(), Diagnostic> {
        self.parts += parts;
        if self.parts > MAX_PARTS {
            return Err(Diagnostic::new(format!("a scene has at most {MAX_PARTS} behaviours"))
                .help("each state, transition and part of a pipeline counts as one"));
        }
        Ok(())
    }

    fn reserve_memory(
        &mut self,
        name: &'static str,
        components: &'static [Component],
    ) -> Result<MemoryField, Diagnostic> {
        self.memory.reserve(self.group.index, FieldContents { name, components })
    }

    fn expect_arrivals(&mut self) {
        self.expects_arrivals = true;
    }

    fn raise_events(&mut self, count: u32) {
        self.events_per_step += count;
    }

    fn attribute(&self, name: &str) -> Result<u32, Diagnostic> {
        let index = self.attribute_names.iter().position(|known| known == name);
        Ok(index.ok_or_else(|| Diagnostic::unknown("attribute", name, &self.attribute_names))?
            as u32)
    }

    fn own_attribute(&self, name: &str) -> Result<u32, Diagnostic> {
        require_attribute(&self.group.attributes, name)?;
        self.attribute(name)
    }

    fn watch_hits(&mut self) {
        self.watches_hits = true;
    }

    fn group_index(&self, name: &str) -> Result<usize, Diagnostic> {
        (self.group_names.iter().position(|known| known == name))
            .ok_or_else(|| Diagnostic::unknown("group", name, &self.group_names))
    }

    fn own_group(&self) -> u64 {
        1 << self.group.index
    }

    fn every_group(&self) -> u64 {
        u64::MAX >> (64 - self.own_groups.max(1))
    }

    fn target(&mut self, kind: &TargetKind) -> Result<u32, Diagnostic> {
        match kind {
            TargetKind::Agent(id) => return self.targets.track(*id).within("agent"),
            TargetKind::Marker(name) => return self.targets.marker(name).within("marker"),
            TargetKind::Nearest(name) => {
                let group = self.group_index(name).within("group")?;
                self.targets.search(group);
                return Ok(group as u32);
            }
            TargetKind::Center(name) => {
                let group = self.group_index(name).within("center_of")?;
                self.targets.groups[group].surveyed = true;
                return Ok(group as u32);
            }
            TargetKind::Slot if !self.group.has_slots => {
                let help = "name it in the `members` of a [[formation]]";
                return Err(
                    Diagnostic::new("the group is in no formation, so it has no slots").help(help)
                );
            }
            TargetKind::Slot => {}
            TargetKind::Point(point) => self.targets.add_point(point.get()),
            TargetKind::Goal => self.targets.aims_at_goals = true,
        }
        Ok(0)
    }

    fn check_target(&mut self, kind: &TargetKind) -> Result<(), Diagnostic> {
        if *kind == TargetKind::Slot {
            return Ok(());
        }
        let before = self.targets.clone();
        let checked = self.target(kind);
        self.targets = before;
        checked.map(drop)
    }

    fn path(&mut self, name: &str, reverse: bool) -> Result<Packed<Polyline>, Diagnostic> {
        self.guides.use_path(name, reverse)
    }

    fn flow(&mut self, name: &str) -> Result<Packed<FlowField>, Diagnostic> {
        self.guides.use_flow(name)
    }

    fn jump(&self, name: &str) -> Result<JumpParams, Diagnostic> {
        self.terrain.site(name)
    }

    fn custom_behaviour(&self, name: &str) -> Result<CustomSignature, Diagnostic> {
        let names = Vec::from_iter(self.custom_behaviours.iter().map(|known| &known.name));
        let index = names.iter().position(|known| *known == name);
        let index = index.ok_or_else(|| Diagnostic::unknown("custom behaviour", name, &names))?;
        Ok(self.custom_behaviours[index].signature())
    }

    fn route(
        &mut self,
        target: &Option<Target>,
        exits: &Option<Vec<Vector>>,
        if_blocked: IfBlocked,
        can_jump: bool,
    ) -> Result<Route, Diagnostic> {
        if self.space.volume {
            let help =
                "give the world's `size` two numbers, or use `arrive` with `avoid_obstacles`";
            return Err(Diagnostic::new("routes are found only in a plane").help(help));
        }
        let ends = Ends::new(target, exits, self.group.index)?;
        exits.iter().flatten().for_each(|exit| self.targets.add_point(exit.get()));
        self.raise_events(1);
        let waypoint = &[Real("x"), Real("y"), Whole("node_x"), Whole("node_y")];
        let progress =
            &[Whole("status"), Whole("field"), Whole("goal_node"), Whole("layout_and_loss")];
        let route = Route {
            request: self.route_requests.len() as u32,
            kind: ends.kind(),
            waypoint_field: self.reserve_memory("route_waypoint", waypoint)?,
            progress_field: self.reserve_memory("route_progress", progress)?,
            turns_field: match self.has_congestion {
                true => {
                    self.reserve_memory("route_turns", &[Whole("count"), Whole("last_step")])?
                }
                false => MemoryField::default(),
            },
            or_nearest: if_blocked == IfBlocked::Nearest,
        };
        self.route_requests.push(Request {
            group: self.group.index,
            can_jump: can_jump && self.group.takes_jumps && !matches!(ends, Ends::Squads),
            ends,
            or_nearest: route.or_nearest,
            progress_field: route.progress_field,
        });
        Ok(route)
    }
}
