//! Behaviours that keep agents from running into each other.

use super::{Arrive, Behaviour, BehaviourKind, Needs};
use crate::scene::reading::{Diagnostic, Value, choice, table};
use crate::scene::{TargetKind, binding::Binder, sight::Sight};
use std::f32::consts::FRAC_PI_2;

choice! {
    /// How threats are picked out.
    pub enum AvoidMethod {
        /// The soonest collision if everyone keeps their velocity.
        ClosestApproach = "closest_approach",
        /// Whoever is inside the field of view.
        Cone = "cone",
    }
}

choice! {
    /// What to evade among those in the cone.
    pub enum ConeThreat {
        /// The nearest one.
        Nearest = "nearest",
        /// Their mean position and velocity.
        Mean = "mean",
    }
}

table! {
    /// Gets out of the way of other agents before a collision.
    pub struct AvoidAgents() {
        /// Agents nearer than this are considered.
        radius: f32 = 5.0 => Positive,
        /// The whole angle that the agent sees; if left out, all round, or 90° for the cone.
        field_of_view: Option<f32> = None => Arc,
        /// The names of the groups that it sees; all of them if left out.
        groups: Option<Vec<String>> = None,
        /// Whether obstacles hide the neighbours behind them.
        blocked_by_obstacles: bool = false,
        /// How threats are picked out.
        method: AvoidMethod = AvoidMethod::ClosestApproach,
        /// Collisions further ahead than this many seconds are ignored.
        time_horizon: f32 = 4.0 => NotNegative,
        /// The gap between bodies below which passing counts as a collision.
        margin: f32 = 0.1 => NotNegative,
        /// For the cone, what to evade.
        evade: ConeThreat = ConeThreat::Nearest,
        /// For the cone, the most seconds that the threat's motion is foreseen.
        max_prediction: f32 = 0.25 => NotNegative,
    }
    // It is gentle in a group that is to stop somewhere: see `Behaviour::prepare_to_stop`.
    bound { sight: Sight, is_gentle: bool }
    host only { radius, field_of_view, blocked_by_obstacles }
    bound by bind
}

impl AvoidAgents {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        let groups = binder.group_mask(&self.groups, binder.every_group())?;
        let cone = (self.method == AvoidMethod::Cone).then_some(FRAC_PI_2);
        self.sight =
            Sight::new(self.radius, self.field_of_view.or(cone), groups, self.blocked_by_obstacles);
        Ok(())
    }
}

impl Needs for AvoidAgents {
    fn sight(&self) -> Option<Sight> {
        Some(self.sight)
    }
}

impl Behaviour {
    /// Lets a bound tree with `avoid_agents` come to rest. Dodges at full strength would set each
    /// other off for ever, and `arrive` would press on toward a place that others have taken.
    pub(crate) fn prepare_to_stop(&mut self) {
        use BehaviourKind::{Navigate, Pipeline};
        let stops = (self.tree().iter())
            .any(|node| matches!(node.kind, BehaviourKind::Arrive(_) | Navigate(_) | Pipeline(_)));
        self.change_each(|avoid: &mut AvoidAgents| avoid.is_gentle = stops);
        let crowd = self.tree().into_iter().find_map(|node| match &node.kind {
            BehaviourKind::AvoidAgents(it) => Some(Sight { min_cosine: None, ..it.sight }),
            _ => None,
        });
        self.change_each(|arrive: &mut Arrive| {
            // Nobody else heads for an agent's slot, and its nearest neighbour is no fixed place.
            let is_own = matches!(arrive.target.kind, TargetKind::Slot | TargetKind::Nearest(_));
            arrive.crowd = crowd.filter(|_| !is_own);
        });
    }
}

table! {
    /// Brakes behind a slower agent just ahead.
    pub struct Queue() {
        /// How far ahead it looks.
        radius: f32 = 2.0 => Positive,
        /// The whole angle of the cone that the agent sees; all round if left out.
        field_of_view: Option<f32> = None => Arc,
        /// The names of the groups that it sees; its own if left out.
        groups: Option<Vec<String>> = None,
        /// Whether obstacles hide the neighbours behind them.
        blocked_by_obstacles: bool = false,
        /// It brakes for those that it would pass with a smaller gap than this.
        margin: f32 = 0.1 => NotNegative,
        /// Seconds in which to slow to their speed.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { sight: Sight }
    host only { radius, field_of_view, blocked_by_obstacles }
    bound by bind
}

impl Queue {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        let groups = binder.group_mask(&self.groups, binder.own_group())?;
        self.sight = Sight::new(self.radius, self.field_of_view, groups, self.blocked_by_obstacles);
        Ok(())
    }
}

impl Needs for Queue {
    fn sight(&self) -> Option<Sight> {
        Some(self.sight)
    }
}
