//! A state machine for each agent.

use super::{Behaviour, Needs};
use crate::scene::attributes::check_bounds;
use crate::scene::binding::Component::Whole;
use crate::scene::binding::{Binder, MemoryField};
use crate::scene::reading::{Diagnostic, Within, table, tagged};
use crate::scene::sight::{Sight, min_cosine};
use crate::scene::{FromAttribute, Target, TargetKind};

table! {
    /// Steers by the state that the agent is in.
    pub struct States(
        /// The states. Every agent starts in the first.
        of: Vec<State>,
    ) {}
    bound { memory_field: MemoryField }
    bound by bind
}

impl States {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if self.of.is_empty() {
            return Err(Diagnostic::new("there is no state to start in").at("of"));
        }
        binder.count_parts(self.of.iter().map(|state| 1 + state.transitions.len()).sum())?;
        let names: Vec<String> = self.of.iter().map(|state| state.name.clone()).collect();
        for (index, state) in self.of.iter_mut().enumerate() {
            state.link(index, &names).within(index).within("of")?;
        }
        self.memory_field = binder.reserve_memory("states", &[Whole("state"), Whole("steps")])?;
        Ok(())
    }

    /// The neighbours that its transitions count.
    pub(crate) fn sights(&self) -> impl Iterator<Item = Sight> {
        self.of.iter().flat_map(|state| &state.transitions).filter_map(|each| each.when.sight())
    }
}

impl Needs for States {
    fn watches_progress(&self) -> bool {
        let mut transitions = self.of.iter().flat_map(|state| &state.transitions);
        transitions.any(|each| matches!(each.when, Condition::Stuck(_)))
    }
}

table! {
    /// One state of [`States`].
    pub struct State(
        /// What transitions call it.
        name: String,
    ) {
        /// The behaviours, blended by their weights.
        steer: Vec<Behaviour> = Vec::new(),
        /// The ways out. The first whose condition holds is taken.
        transitions: Vec<Transition> = Vec::new(),
    }
}

impl State {
    fn link(&mut self, own_index: usize, names: &[String]) -> Result<(), Diagnostic> {
        if names[..own_index].contains(&self.name) {
            let cause = format!("there is already a state named `{}`", self.name);
            return Err(Diagnostic::new(cause).at("name"));
        }
        for (index, transition) in self.transitions.iter_mut().enumerate() {
            let found = names.iter().position(|name| *name == transition.to);
            let unknown = || Diagnostic::unknown("state", &transition.to, names).at("to");
            transition.next = found.ok_or_else(unknown).within(index).within("transitions")? as u32;
        }
        Ok(())
    }
}

table! {
    /// A way from one state to another.
    pub struct Transition(
        /// The name of the next state.
        to: String,
    ) {}
    flatten
    /// When it is taken.
    when: Condition;
    bound { next: u32 }
    bound in States
}

tagged! {
    /// When a transition is taken.
    pub enum Condition as "condition" {
        near: Near(WhenNear),
        far: Far(WhenFar),
        neighbours: Neighbours(WhenNeighbours),
        after: After(WhenAfter),
        arrived: Arrived(WhenArrived),
        attribute: Attribute(WhenAttribute),
        hit: Hit(WhenHit),
        sees: Sees(WhenSees),
        stuck: Stuck(WhenStuck),
    }
}

impl Condition {
    /// The distance beyond which the nearest member of a group is as good as none.
    pub(crate) fn search_limit(&self) -> Option<f32> {
        let (target, distance) = match self {
            Self::Near(it) => (&it.target, it.distance),
            Self::Far(it) => (&it.target, it.distance),
            Self::Sees(it) => (&it.target, it.distance?),
            _ => return None,
        };
        matches!(target.kind, TargetKind::Nearest(_)).then_some(distance)
    }

    pub(crate) fn sight(&self) -> Option<Sight> {
        match self {
            Self::Neighbours(counting) => Some(counting.sight),
            _ => None,
        }
    }
}

table! {
    /// A target is near.
    pub struct WhenNear(
        /// What to measure to.
        target: Target,
        /// It is nearer than this.
        distance: f32 => NotNegative,
    ) {}
}

table! {
    /// A target is far away, or there is none.
    pub struct WhenFar(
        /// What to measure to.
        target: Target,
        /// It is no nearer than this.
        distance: f32 => NotNegative,
    ) {}
}

table! {
    /// The number of neighbours is within bounds.
    pub struct WhenNeighbours(
        /// Agents nearer than this are neighbours.
        radius: f32 => Positive,
    ) {
        /// The fewest.
        at_least: Option<f32> = None => NotNegative,
        /// The most.
        at_most: Option<f32> = None => NotNegative,
        /// The whole angle of the cone that the agent sees; all round if left out.
        field_of_view: Option<f32> = None => Arc,
        /// The names of the groups that it counts; its own if left out.
        groups: Option<Vec<String>> = None,
        /// Whether obstacles hide the neighbours behind them.
        blocked_by_obstacles: bool = false,
    }
    bound { sight: Sight }
    host only { radius, field_of_view, blocked_by_obstacles }
    bound by bind
}

impl WhenNeighbours {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        check_bounds(self.at_least, self.at_most)?;
        let groups = binder.group_mask(&self.groups, binder.own_group())?;
        self.sight = Sight::new(self.radius, self.field_of_view, groups, self.blocked_by_obstacles);
        Ok(())
    }
}

table! {
    /// The agent has been in its state for some time.
    pub struct WhenAfter(
        /// How long.
        seconds: f32 => NotNegative,
    ) {}
    second forms {
        /// Takes `seconds` from an attribute.
        seconds_from: FromAttribute for seconds,
    }
}

table! {
    /// The agent has come to rest at a target, or keeps pace with it.
    pub struct WhenArrived(
        /// Where.
        target: Target,
    ) {
        /// It is at most this far from the target.
        distance: f32 = 0.5 => NotNegative,
        /// It moves at most this fast, as seen from the target.
        speed: f32 = 0.1 => NotNegative,
    }
}

table! {
    /// One of the agent's attributes is within bounds.
    pub struct WhenAttribute(
        /// The attribute's name.
        name: String,
    ) {
        /// The least.
        at_least: Option<f32> = None,
        /// The most.
        at_most: Option<f32> = None,
    }
    bound { index: u32 }
    bound by bind
}

impl WhenAttribute {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.index = binder.own_attribute(&self.name).within("name")?;
        check_bounds(self.at_least, self.at_most)
    }
}

table! {
    /// A projectile has hit the agent since it last steered.
    pub struct WhenHit() {}
    bound by bind
}

impl WhenHit {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.watch_hits();
        Ok(())
    }
}

table! {
    /// No obstacle lies between the agent and a target.
    pub struct WhenSees(
        /// What to look for.
        target: Target,
    ) {
        /// It is nearer than this; at any distance if left out.
        distance: Option<f32> = None => NotNegative,
        /// The whole angle of the cone that the agent sees; all round if left out.
        field_of_view: Option<f32> = None => Arc,
    }
    bound { min_cosine: f32 }
    host only { field_of_view }
    bound by bind
}

impl WhenSees {
    fn bind(&mut self, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.min_cosine = min_cosine(self.field_of_view.unwrap_or(std::f32::consts::TAU));
        Ok(())
    }
}

table! {
    /// The agent has wanted to move and got nowhere for eight seconds, all in this state.
    pub struct WhenStuck() {}
}
