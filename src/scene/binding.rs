//! What a table may ask for beyond its own keys, and the plain values that it gets back.
//!
//! A table states its needs beside its keys, so that a behaviour is declared in one place. The
//! compiler implements [`Binder`], and makes every decision.

use super::reading::{Argument, Bound, Diagnostic, Within};
use super::{IfBlocked, Motor, Parameter, Target, TargetKind, Vector};
use crate::geometry::{FlowField, Polyline};
use glam::Vec3;
use std::{collections::BTreeMap, ops::Deref};

pub(crate) trait Binder {
    fn is_volume(&self) -> bool;

    /// The motor of the group that is being bound.
    fn motor(&self) -> &Motor;

    /// Refuses tables that are nested too deep.
    fn enter_table(&mut self) -> Result<(), Diagnostic>;
    fn leave_table(&mut self);

    /// Counts behaviours, states, transitions and the parts of pipelines against the scene's limit.
    fn count_parts(&mut self, parts: usize) -> Result<(), Diagnostic>;

    /// Reserves a memory field for each agent of the group: four numbers that start at zero.
    /// `components` says what they hold, from x on; any that it leaves out stay zero.
    fn reserve_memory(
        &mut self,
        name: &'static str,
        components: &'static [Component],
    ) -> Result<MemoryField, Diagnostic>;

    /// For a behaviour that calls `record_destination` to say where its agent would arrive.
    fn expect_arrivals(&mut self);

    /// For anything that can raise up to `count` events for an agent in one step.
    fn raise_events(&mut self, count: u32);

    /// The index of an attribute that any group has.
    fn attribute(&self, name: &str) -> Result<u32, Diagnostic>;

    /// The same for one that the group which is being bound must have.
    fn own_attribute(&self, name: &str) -> Result<u32, Diagnostic>;

    /// For anything that asks whether its agent has been hit.
    fn watch_hits(&mut self);

    fn group_index(&self, name: &str) -> Result<usize, Diagnostic>;

    /// The bit of the group that is being bound.
    fn own_group(&self) -> u64;

    /// The bits of all groups but the anchors of formations.
    fn every_group(&self) -> u64;

    /// Registers the target to be found in each step, and returns its index among targets of its
    /// kind.
    fn target(&mut self, kind: &TargetKind) -> Result<u32, Diagnostic>;

    /// Only checks that the target could be found.
    fn check_target(&mut self, kind: &TargetKind) -> Result<(), Diagnostic>;

    fn path(&mut self, name: &str, reverse: bool) -> Result<Packed<Polyline>, Diagnostic>;
    fn flow(&mut self, name: &str) -> Result<Packed<FlowField>, Diagnostic>;
    fn jump(&self, name: &str) -> Result<JumpParams, Diagnostic>;
    fn custom_behaviour(&self, name: &str) -> Result<CustomSignature, Diagnostic>;

    /// A route to a target that has been bound, or else to the nearest of some exits. `can_jump`
    /// says whether the behaviour can run up to a jump on it.
    fn route(
        &mut self,
        target: &Option<Target>,
        exits: &Option<Vec<Vector>>,
        if_blocked: IfBlocked,
        can_jump: bool,
    ) -> Result<Route, Diagnostic>;

    /// The bits of the groups that a `groups` key names.
    fn group_mask(&self, names: &Option<Vec<String>>, default: u64) -> Result<u64, Diagnostic> {
        let Some(names) = names else { return Ok(default) };
        if names.is_empty() {
            return Err(Diagnostic::new("`groups` is empty, so nobody would be seen").at("groups"));
        }
        names.iter().enumerate().try_fold(0, |mask, (index, name)| {
            Ok(mask | 1 << self.group_index(name).within(index).within("groups")?)
        })
    }
}

/// The index of a field in an agent's memory: four numbers that it keeps from step to step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MemoryField(pub u32);

impl MemoryField {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One of the numbers in a memory field, with the name that a mismatch gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Component {
    /// A quantity that rounding may change.
    Real(&'static str),
    /// An index, a count, a flag or a sign, which must be equal on both back ends.
    Whole(&'static str),
}

impl Component {
    pub const VECTOR: &[Self] = &[Self::Real("x"), Self::Real("y"), Self::Real("z")];
}

impl Bound for MemoryField {
    fn argument(&self) -> Argument {
        Argument::Whole(self.0)
    }
}

/// A path or a flow, and where its vectors start in the table that a shader reads them from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Packed<T> {
    pub data: T,
    pub first: u32,
}

impl<T> Deref for Packed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.data
    }
}

/// As `Polyline` in `shaders/guides/path.wgsl`.
impl Bound for Packed<Polyline> {
    fn argument(&self) -> Argument {
        Argument::Record(vec![
            ("first", Argument::Count(self.first)),
            ("segments", Argument::Count(self.segments() as u32)),
            ("closed", Argument::Flag(self.closed)),
            ("length", Argument::Number(self.length())),
        ])
    }
}

/// As the struct in `shaders/guides/flow.wgsl`.
impl Bound for Packed<FlowField> {
    fn argument(&self) -> Argument {
        Argument::Record(vec![
            ("first", Argument::Count(self.first)),
            ("columns", Argument::Count(self.nodes.x)),
            ("rows", Argument::Count(self.nodes.y)),
            ("layers", Argument::Count(self.nodes.z)),
            ("low", Argument::Vector(self.min)),
            ("cells_per_length", Argument::Vector(self.cells_per_length())),
        ])
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum RouteKind {
    /// To a point, or to exits.
    #[default]
    Fixed,
    /// To each agent's own goal.
    Goal,
    Moving,
    /// To the anchor of the agent's squad, while neither that nor its slot is in sight.
    Slot,
}

/// The route that one behaviour follows. `shaders/routes/waypoint.wgsl` says what its memory holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Route {
    /// Its row in the table of routes.
    pub request: u32,
    pub kind: RouteKind,
    pub waypoint_field: MemoryField,
    pub progress_field: MemoryField,
    /// Only with congestion.
    pub turns_field: MemoryField,
    /// Whether the agent goes as near as it can to a goal that it cannot reach.
    pub or_nearest: bool,
}

impl Bound for Route {
    fn argument(&self) -> Argument {
        Argument::Route(*self)
    }
}

/// What a `type = "custom"` table needs to know of the behaviour's definition.
#[derive(Clone, Debug, Default)]
pub(crate) struct CustomSignature {
    /// Its index among the scene's definitions.
    pub index: u32,
    pub defaults: BTreeMap<String, Parameter>,
    /// Whether its code has `fn see`.
    pub sees_neighbours: bool,
    /// Whether its `steer` returns a `Steering`.
    pub turns: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum JumpKind {
    #[default]
    Point,
    Pad,
    Hole,
}

/// A jump as the behaviour needs it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct JumpParams {
    pub kind: JumpKind,
    /// The take-off point, or the middle of a hole.
    pub place: Vec3,
    /// The run-up velocity, or half the size of a hole.
    pub span: Vec3,
    pub vertical_speed: f32,
    /// The ground at the take-off point.
    pub height: f32,
    /// Seconds in the air; 0 if the landing is too high to reach.
    pub flight: f32,
    pub takeoff_radius: f32,
    pub landing_radius: f32,
}

impl Bound for JumpParams {
    fn argument(&self) -> Argument {
        Argument::Record(vec![
            ("kind", Argument::Whole(self.kind as u32)),
            ("place", Argument::Vector(self.place)),
            ("span", Argument::Vector(self.span)),
            ("vertical_speed", Argument::Number(self.vertical_speed)),
            ("height", Argument::Number(self.height)),
            ("flight", Argument::Number(self.flight)),
            ("takeoff_radius", Argument::Number(self.takeoff_radius)),
            ("landing_radius", Argument::Number(self.landing_radius)),
        ])
    }
}
