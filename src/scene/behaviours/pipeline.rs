//! The steering pipeline: a goal is set, brought nearer, and moved until the way to it is clear.

use super::approaching::fixed_or_target;
use super::{Behaviour, IfBlocked, Needs};
use crate::geometry::Polyline;
use crate::scene::binding::Component::{Real, Whole};
use crate::scene::binding::{Binder, MemoryField, Packed, Route};
use crate::scene::reading::{
    Definitions, Diagnostic, Json, Rule, Style, Value, Visitor, Within, table, tagged,
};
use crate::scene::sight::Sight;
use crate::scene::{Target, TargetKind, Vector};

table! {
    /// Plans a way to a goal that no constraint objects to, and steers along it.
    pub struct Pipeline() {
        /// Short for a first targeter of the type `position`.
        target: Option<Target> = None,
        /// What fills the goal's channels. A later one overrides an earlier one.
        targeters: Vec<Targeter> = Vec::new(),
        /// What turns the goal into a nearer one, in order.
        decomposers: Vec<Decomposer> = Vec::new(),
        /// What the path must keep clear of, the most urgent first.
        constraints: Vec<Constraint> =
            vec![ObstacleConstraint::new().into(), AgentConstraint::new().into()],
        /// The most paths that are tried in one step.
        constraint_steps: u32 = 12 => Between(1.0, 64.0),
        /// What steers when none of them is clear; the agent brakes if left out.
        deadlock: Option<Box<Behaviour>> = None,
        /// Within this distance it only brakes.
        target_radius: f32 = 0.01 => NotNegative,
        /// Within this distance it slows down; the braking distance if left out.
        slow_radius: Option<f32> = None => NotNegative,
        /// Seconds in which to reach the wanted velocity or rotation.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { turning_radius: f32, memory_field: MemoryField }
    bound by bind
}

impl Pipeline {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if let Some(target) = self.target.take() {
            self.targeters.insert(0, PositionTargeter::new(target).into());
        }
        binder
            .count_parts(self.targeters.len() + self.decomposers.len() + self.constraints.len())?;
        if self.targeters.is_empty() {
            return Err(Diagnostic::new("the pipeline needs `target` or `targeters`"));
        }
        let destination = self.targeters.iter().rev().find_map(|targeter| match targeter {
            Targeter::Position(position) => Some(&position.target),
            _ => None,
        });
        for (index, decomposer) in self.decomposers.iter_mut().enumerate() {
            decomposer.lead_to(destination, binder).within(index).within("decomposers")?;
        }
        self.turning_radius =
            binder.motor().turning_radius().filter(|_| !binder.is_volume()).unwrap_or(0.0);
        let components = &[Real("axis_x"), Real("axis_y"), Real("axis_z"), Whole("is_deadlocked")];
        self.memory_field = binder.reserve_memory("pipeline", components)?;
        binder.expect_arrivals();
        binder.raise_events(1);
        Ok(())
    }

    /// Whether it creeps on in a deadlock, and does not brake. Members that crowd into a gate would
    /// otherwise wait for each other for ever, and the way to a slot is clear of walls.
    pub(crate) fn creeps_on(&self) -> bool {
        let is_to_slot = |targeter: &Targeter| match targeter {
            Targeter::Position(position) => {
                matches!(position.target.kind, TargetKind::Slot)
            }
            _ => false,
        };
        self.targeters.iter().any(is_to_slot)
    }
}

impl Needs for Pipeline {
    fn sight(&self) -> Option<Sight> {
        let sights = self.constraints.iter().filter_map(|constraint| match constraint {
            Constraint::Agents(agents) => Some(agents.sight),
            Constraint::Obstacles(_) => None,
        });
        sights.max_by(|a, b| a.radius.total_cmp(&b.radius))
    }

    fn turns(&self) -> bool {
        let is_linear = |each: &_| matches!(each, Targeter::Position(_) | Targeter::Velocity(_));
        !self.targeters.iter().all(is_linear)
    }

    fn children(&self) -> Option<&[Behaviour]> {
        self.deadlock.as_deref().map(std::slice::from_ref)
    }
}

impl Value for Box<Behaviour> {
    fn write(&self, style: Style) -> toml::Value {
        Behaviour::write(self, style)
    }

    fn visit(&mut self, visitor: &mut Visitor) {
        Behaviour::visit(self, visitor);
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        Behaviour::schema(rule, definitions)
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        Behaviour::read(value, rule).map(Self::new)
    }

    fn resolve(&mut self, rule: Rule, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        Behaviour::resolve(self, rule, binder)
    }

    fn stretch(&mut self, rule: Rule, factor: f32) {
        Behaviour::stretch(self, rule, factor);
    }
}

tagged! {
    /// Fills one channel of a [`Pipeline`]'s goal.
    pub enum Targeter as "targeter" {
        position: Position(PositionTargeter),
        orientation: Orientation(OrientationTargeter),
        face: Face(FaceTargeter),
        velocity: Velocity(VelocityTargeter),
        rotation: Rotation(RotationTargeter),
    }
}

table! {
    /// Sets the goal's position.
    pub struct PositionTargeter(
        /// Where to go.
        target: Target,
    ) {
        /// The most seconds by which a moving target is foreseen.
        max_prediction: f32 = 0.0 => NotNegative,
    }
}

table! {
    /// Sets the goal's orientation.
    pub struct OrientationTargeter() {
        /// A fixed orientation.
        orientation: Option<f32> = None => Angle,
        /// Instead, whose orientation to take.
        target: Option<Target> = None,
    }
    checked by check
}

impl OrientationTargeter {
    fn check(&self) -> Result<(), Diagnostic> {
        fixed_or_target("orientation", self.orientation.is_some(), &self.target)
    }
}

table! {
    /// Sets the goal's orientation to the direction of a target.
    pub struct FaceTargeter(
        /// What to look at.
        target: Target,
    ) {}
}

table! {
    /// Sets the goal's velocity.
    pub struct VelocityTargeter() {
        /// A fixed velocity.
        velocity: Option<Vector> = None,
        /// Instead, whose velocity to take.
        target: Option<Target> = None,
    }
    bound { fixed: bool }
    bound by bind
}

impl VelocityTargeter {
    fn bind(&mut self, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.fixed = self.velocity.is_some();
        fixed_or_target("velocity", self.fixed, &self.target)
    }
}

table! {
    /// Sets the goal's rotation.
    pub struct RotationTargeter(
        /// The rate of turn, counter-clockwise.
        rotation: f32 => Angle,
    ) {}
}

tagged! {
    /// Turns a [`Pipeline`]'s goal into a nearer one.
    pub enum Decomposer as "decomposer" {
        route: Route(RouteDecomposer),
        path: Path(PathDecomposer),
    }
}

impl Decomposer {
    fn lead_to(
        &mut self,
        target: Option<&Target>,
        binder: &mut dyn Binder,
    ) -> Result<(), Diagnostic> {
        if target.is_none() {
            let help = "give the pipeline a `target`, or a targeter of the type `position`";
            return Err(Diagnostic::new("a decomposer needs a position to lead to").help(help));
        }
        if let Self::Route(p) = self {
            p.target = target.cloned();
            // The target is not written in this table, so a diagnostic has no key here to point at.
            let route = binder.route(&p.target, &None, p.if_blocked, false);
            p.route = route.map_err(|diagnostic| Diagnostic { path: Vec::new(), ..diagnostic })?;
        }
        Ok(())
    }
}

table! {
    /// Takes the next waypoint of the shortest route to the last `position` targeter's target.
    pub struct RouteDecomposer() {
        /// What to do if no route leads to the target.
        if_blocked: IfBlocked = IfBlocked::Wait,
    }
    bound { target: Option<Target>, route: Route }
    host only { if_blocked }
    bound in Pipeline
}

table! {
    /// Takes a point ahead on a path, until the path ends or the goal is nearer than that point.
    pub struct PathDecomposer(
        /// The name of the path.
        path: String,
    ) {
        /// Goes from the last point to the first.
        reverse: bool = false,
        /// How far along the path the point is; a second at full speed if left out.
        look_ahead: Option<f32> = None => Positive,
    }
    bound { polyline: Packed<Polyline>, memory_field: MemoryField }
    bound by bind
}

impl PathDecomposer {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.polyline = binder.path(&self.path, self.reverse).within("path")?;
        self.memory_field =
            binder.reserve_memory("path_decomposer", super::following::PATH_PROGRESS)?;
        Ok(())
    }
}

tagged! {
    /// What a [`Pipeline`]'s path must keep clear of.
    pub enum Constraint as "constraint" {
        obstacles: Obstacles(ObstacleConstraint),
        agents: Agents(AgentConstraint),
    }
}

table! {
    /// The body must not touch anything solid.
    pub struct ObstacleConstraint() {
        /// The path is examined for this many seconds, and four times as many during a detour.
        time_horizon: f32 = 4.0 => Between(0.0, 1e3),
        /// The room that a detour leaves; the body's radius, and at least 0.05, if left out.
        margin: Option<f32> = None => Positive,
    }
}

table! {
    /// The body must not touch other agents, if they keep their velocities.
    pub struct AgentConstraint() {
        /// The six nearest agents within this distance are considered.
        radius: f32 = 5.0 => Positive,
        /// The whole angle of the cone that the agent sees; all round if left out.
        field_of_view: Option<f32> = None => Arc,
        /// The names of the groups that it sees; all of them if left out.
        groups: Option<Vec<String>> = None,
        /// Whether obstacles hide the neighbours behind them.
        blocked_by_obstacles: bool = false,
        /// The path is examined for this many seconds.
        time_horizon: f32 = 2.0 => Between(0.0, 1e3),
        /// The gap that a detour leaves. A path with less than half of it is in violation.
        margin: f32 = 0.2 => Positive,
    }
    bound { sight: Sight }
    host only { radius, field_of_view, blocked_by_obstacles }
    bound by bind
}

impl AgentConstraint {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        let groups = binder.group_mask(&self.groups, binder.every_group())?;
        self.sight = Sight::new(self.radius, self.field_of_view, groups, self.blocked_by_obstacles);
        Ok(())
    }
}
