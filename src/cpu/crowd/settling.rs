//! Coming to rest round a goal that is taken.

use super::neighbours::{Neighbour, Party};
use super::state::*;
use crate::EventKind;
use crate::compile::OrcaParams;
use crate::cpu::shared::*;
use glam::Vec2;

/// Beats without progress after which an agent settles against one that keeps its place.
const PATIENCE: f32 = 0.71;
/// The same against an idle one, which may yet make room.
const PATIENCE_WITH_IDLERS: f32 = 3.01;
/// Further beats after which it settles even though it is still moving.
const PATIENCE_WHILE_MOVING: f32 = 2.0;
/// The gaps, in sums of the two radii, within which an agent settles and beyond which it wakes.
const SETTLING_GAP: f32 = 0.3;
const WAKING_GAP: f32 = 1.0;

impl Party {
    /// Whether it is at the other's goal, or in a heap that covers that goal. An agent that only
    /// passes through its goal may still ask it to move.
    fn holds_goal_of(self, other: Self, radii: f32) -> bool {
        let heap = || if self.stance == Settled { self.distance_left() } else { 0.0 };
        self.stance.has_joined()
            && self.shares_goal(other, radii + heap())
            && (self.leaves_on_arrival || !other.leaves_on_arrival)
    }

    /// Whether it keeps its place, and the other has to make do with one further out.
    pub fn came_first(self, other: Self, radii: f32) -> bool {
        let is_nearer = || self.position.distance(other.goal) < other.distance_left();
        self.holds_goal_of(other, radii) && (self.stance == Settled || is_nearer())
    }
}

/// The agent's depth in the heap if the neighbour keeps it from its goal, or else [`NO_PLACE`].
fn depth_behind(me: &Me, p: &OrcaParams, signal: Signal, own: Party, it: &Neighbour) -> f32 {
    let (other, is_settled) = (it.party, own.stance == Settled);
    let from_goal = other.position.distance(own.goal);
    let is_on_goal = from_goal < it.radii;
    let is_in_heap = other.holds_goal_of(own, it.radii) && (is_on_goal || other.stance == Settled);
    let is_firm = is_in_heap || (is_on_goal && it.is_unyielding(p));
    let covers_goal = is_on_goal || other.shares_goal(own, it.radii);
    let is_idle = other.stance <= Aside && covers_goal && !own.leaves_on_arrival;

    let their_depth = if other.stance == Settled { it.signal.own_rank } else { 0.0 };
    // Round a corner, the one in front may be the further in a straight line.
    let is_deeper = other.stance == Settled && (!is_settled || their_depth < signal.own_rank);
    // An agent whose steering turns to something else is free to go.
    let is_in_the_way = it.offset.dot(signal.claim) >= 0.0;
    let is_in_front = is_in_the_way && (from_goal < own.distance_left() || is_deeper);
    let gap =
        if is_settled { WAKING_GAP } else { SETTLING_GAP } * it.radii + 0.5 * p.turning_radius;

    let patience = if is_firm { PATIENCE } else { PATIENCE_WITH_IDLERS }
        + if is_standing(me, me.velocity.truncate()) { 0.0 } else { PATIENCE_WHILE_MOVING };
    let has_waited = me.seconds_waiting() / beat(me) > patience && is_standing(me, it.velocity);
    let keeps_out =
        (is_firm || is_idle) && is_in_front && it.gap < gap && (is_settled || has_waited);
    if keeps_out { their_depth + 1.0 } else { NO_PLACE }
}

/// Settles an agent that those at rest keep from its goal, and wakes one when they no longer do.
pub(super) fn update_settling(me: &Me, p: &OrcaParams, signal: &mut Signal, seen: &[Neighbour]) {
    let own = Party::new(me, Vec2::ZERO, *signal, p);
    let is_patient = own.stance != Settled && me.seconds_waiting() / beat(me) <= PATIENCE;
    if own.stance <= Aside || !own.has_goal() || p.cannot_yield != 0 || is_patient {
        return;
    }
    let depths = seen.iter().map(|neighbour| depth_behind(me, p, *signal, own, neighbour));
    let depth = depths.fold(NO_PLACE, f32::min);
    if own.stance == Settled && depth == NO_PLACE {
        (signal.stance, signal.own_rank) = (Resettling, 0.0);
    } else if own.stance == Settled {
        signal.claim = Vec2::ZERO;
    } else if depth < NO_PLACE {
        if own.stance != Resettling {
            me.context.raise(EventKind::Settle, me.id, me.position);
        }
        (signal.stance, signal.claim) = (Settled, Vec2::ZERO);
        (signal.rank, signal.own_rank) = (0.0, depth);
    }
}
