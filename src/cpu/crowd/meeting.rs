//! What one neighbour means for an agent: who yields, and which velocities that leaves.

use super::neighbours::{Neighbour, Party};
use super::{ranks::*, state::*};
use crate::compile::OrcaParams;
use crate::cpu::avoidance::orca::{cone_exit, responsibility};
use crate::cpu::avoidance::solve::HalfPlane;
use crate::cpu::motors::chassis::side_of;
use crate::cpu::shared::*;
use glam::Vec2;

/// Two go the same way if the cosine between their courses is above this.
const SAME_WAY: f32 = 0.3;
/// Allies share their rank within this gap, in sums of their radii.
const ALLY_GAP: f32 = 3.0;
/// One is ahead of an ally if the direction to it has this much along the sum of their courses.
const CLEAR_LEAD: f32 = 0.3;
/// The room that a yielding agent leaves, as a share of the smaller radius. A side that retreats
/// spreads out, or its rear would keep its front from backing.
const ROOM: f32 = 0.2;
const ROOM_IN_RETREAT: f32 = 1.0;
/// More room for a car, as a share of both radii.
const ROOM_FOR_A_CAR: f32 = 0.1;
/// Seconds in which it regains that room.
const ROOM_SECONDS: f32 = 0.5;
/// How much of its retreat goes to the side, when it is pushed head-on.
const SIDESTEP: f32 = 0.3;
/// A claim asks for at most this share of the agent's speed, unless its owner really is faster.
const CLAIM_SPEED_SHARE: f32 = 0.6;
/// A claim reaches this share of the time horizon ahead, and one that is passed on this share.
const CLAIM_HORIZON_SHARE: f32 = 0.5;
const PASSED_ON_HORIZON_SHARE: f32 = 0.25;
/// The horizon in seconds against a body that stands.
const STANDING_HORIZON: f32 = 0.3;
/// Above this share of its preferred speed an agent strides. Two that do share the work, whatever
/// their ranks, which keeps streams in their lanes.
const STRIDING_SPEED_SHARE: f32 = 0.4;

/// The steering agent, as it meets its neighbours.
pub(super) struct Walker<'a> {
    pub me: &'a Me<'a>,
    pub p: &'a OrcaParams,
    pub signal: Signal,
    pub party: Party,
    pub wanted: Vec2,
    pub ahead: Vec2,
    pub is_in_the_open: bool,
}

/// What the agent keeps clear of: a neighbour at this velocity, for so long, by this share.
struct Threat {
    velocity: Vec2,
    share: f32,
    horizon: f32,
}

/// How a neighbour's way lies to the agent's.
struct Ways {
    theirs: Vec2,
    share_a_goal: bool,
    are_opposed: bool,
    are_the_same: bool,
    cross: bool,
    are_rivals: bool,
    both_stride: bool,
}

fn strides(signal: Signal, velocity: Vec2, p: &OrcaParams) -> bool {
    signal.stance >= Travelling
        && signal.rank <= signal.own_rank
        && velocity.dot(unit_2d(signal.claim)) > STRIDING_SPEED_SHARE * p.usual_speed
}

/// How the agent deals with a neighbour that it does not ignore.
#[derive(Clone, Copy, PartialEq)]
enum Dealing {
    /// It does all the work, against the neighbour's real velocity.
    Dodges,
    Shares,
    Yields,
}

impl Walker<'_> {
    fn plane_against(&self, it: &Neighbour, threat: Threat) -> HalfPlane {
        let (me, theirs, own) = (self.me, it.signal, self.me.velocity.truncate());
        let is_retreat = self.party.stance >= Travelling
            && theirs.stance >= Travelling
            && theirs.rank > theirs.own_rank + SIDE_RANKS;
        // Goals may lie so close together that those at them have no room to spare.
        let are_at_goals = self.party.stance.has_joined()
            && theirs.stance.has_joined()
            && theirs.rank < base_rank(Travelling);
        let room_share = match is_retreat {
            _ if threat.share < 1.0 || are_at_goals => 0.0,
            true => ROOM_IN_RETREAT,
            false => ROOM,
        };
        let for_a_car =
            if it.params.turning_radius > 0.0 { ROOM_FOR_A_CAR * it.radii } else { 0.0 };
        let room = room_share * me.radius.min(it.radii - me.radius) + for_a_car;
        let (relative, intrusion) = (own - threat.velocity, room - it.gap);
        let (normal, depth) = if intrusion >= -1e-3 * it.radii {
            let way = unit_2d(threat.velocity);
            let aside = -way.perp() * side_of(way.perp_dot(it.direction) + 1e-3);
            let head_on = (-way.dot(it.direction)).max(0.0);
            let away = (aside * SIDESTEP * head_on - it.direction).normalize();
            (away, intrusion / ROOM_SECONDS.max(me.dt) - away.dot(relative))
        } else {
            cone_exit(me, it.other, relative, it.radii + room, threat.horizon.max(me.dt))
        };
        HalfPlane { normal, min_projection: normal.dot(own) + threat.share * depth }
    }

    fn threat_of_claim(&self, it: &Neighbour) -> Threat {
        let (theirs, horizon) = (it.signal, self.p.time_horizon);
        let most = it.velocity.length().max(CLAIM_SPEED_SHARE * self.me.max_speed);
        let claim = limited_2d(theirs.claim, most);
        // A claim that leads away makes no room until its owner has really gone.
        let unmet = claim.dot(it.direction) - it.velocity.dot(it.direction).max(0.0);
        let velocity = claim - it.direction * unmet.max(0.0);
        let to_stop = it.party.distance_left() / velocity.length().max(1e-9);
        let horizon = match theirs.rank > theirs.own_rank {
            true => PASSED_ON_HORIZON_SHARE * horizon,
            false => (CLAIM_HORIZON_SHARE * horizon).min(to_stop.max(0.1)),
        };
        Threat { velocity, share: 1.0, horizon }
    }

    fn ways_of(&self, it: &Neighbour) -> Ways {
        let (own, other, theirs) = (self.party, it.party, it.way);
        // Pedestrians of one group that know no goal make for the same exits.
        let share_exits = self.p.is_pedestrian()
            && it.other.group == self.me.group
            && !own.has_goal()
            && !other.has_goal();
        let share_a_goal = own.shares_goal(other, it.radii) || share_exits;
        let are_opposed = self.ahead.dot(theirs) <= SAME_WAY;
        let goals_agree =
            !own.has_goal() || !other.has_goal() || own.goal.dot(other.goal - it.offset) > 0.0;
        let are_the_same = !are_opposed && (share_a_goal || goals_agree);
        let cross = !are_the_same && !share_a_goal;
        let both_stride = cross
            && strides(self.signal, self.me.velocity.truncate(), self.p)
            && strides(it.signal, it.velocity, it.params);
        let is_ahead = it.direction.dot(self.ahead) > 0.0;
        let are_rivals = cross && is_ahead && !other.stance.is_resting() && !both_stride;
        Ways { theirs, share_a_goal, are_opposed, are_the_same, cross, are_rivals, both_stride }
    }

    fn compare_ranks(&self, it: &Neighbour, ways: &Ways, traffic: &mut Traffic) {
        let (theirs, base) = (it.signal, base_rank(self.party.stance));
        traffic.has_rival |= ways.are_rivals;
        traffic.has_travellers |= theirs.stance >= Travelling;
        let contends = base > 0.0 && base_rank(theirs.stance) == base && theirs.own_rank > base;
        let is_ally = ways.are_the_same
            && it.params.yielding == self.p.yielding
            && it.gap < ALLY_GAP * it.radii;
        if contends && is_ally {
            let is_ahead = it.direction.dot(self.ahead + ways.theirs) < -CLEAR_LEAD;
            let step = RANK_STEP * if is_ahead { 1.0 } else { -FOLLOWING_STEPS };
            traffic.own_rank = traffic.own_rank.max(theirs.own_rank + step);
        }
        let is_above = theirs.own_rank + SIDE_RANKS < self.signal.own_rank;
        traffic.has_won |= contends && ways.are_rivals && traffic.is_contending && is_above;
    }

    fn dealing_with(&self, it: &Neighbour, ways: &Ways) -> Option<Dealing> {
        let Self { me, p, party: own, .. } = *self;
        let is_crowd = it.params.is_crowd != 0;
        if it.is_unyielding(p) {
            let has_claim = is_crowd && it.params.cannot_yield == 0 && ways.theirs != Vec2::ZERO;
            let both_stand = is_standing(me, it.velocity) && own.stance.is_resting();
            return if has_claim {
                Some(Dealing::Yields)
            } else {
                (!both_stand).then_some(Dealing::Dodges)
            };
        }
        let never_yields = p.yielding == 0.0 && it.params.yielding > 0.0;
        if never_yields || it.party.came_first(own, it.radii) || own.came_first(it.party, it.radii)
        {
            return None;
        }
        let (theirs, base) = (it.signal.rank, base_rank(own.stance));
        let rank = self.signal.rank.max(base);
        let is_level = theirs == rank && rank == base && base > 0.0;
        if is_level || ways.both_stride || !is_crowd || p.cannot_yield != 0 {
            // Pedestrians pass each other by their gaits.
            return (!it.is_passer_by(p, own)).then_some(Dealing::Shares);
        }
        let is_below = theirs > rank || (theirs == rank && rank > base && it.other.id < me.id);
        is_below.then_some(Dealing::Yields)
    }

    /// Adds what a neighbour means for the agent to `traffic`, and returns what it allows.
    pub fn meet(&self, it: &Neighbour, traffic: &mut Traffic) -> Option<HalfPlane> {
        let (me, p, ways) = (self.me, self.p, self.ways_of(it));
        self.compare_ranks(it, &ways, traffic);
        let dealing = self.dealing_with(it, &ways)?;
        let (velocity, stands) = (it.velocity, is_standing(me, it.velocity));
        let (threat, pusher) = match dealing {
            Dealing::Shares => {
                let share = responsibility(p, it.params);
                (Threat { velocity, share, horizon: p.time_horizon }, Pusher::default())
            }
            Dealing::Dodges => {
                let (horizon, rank) =
                    if stands { (STANDING_HORIZON, 0.0) } else { (p.time_horizon, TOP_RANK) };
                let is_opposed = self.ahead.dot(unit_2d(velocity)) <= SAME_WAY;
                (
                    Threat { velocity, share: 1.0, horizon },
                    Pusher { rank, is_opposed, is_standing: false },
                )
            }
            Dealing::Yields => {
                let rank = if it.is_unyielding(p) { TOP_RANK } else { it.signal.rank };
                (
                    self.threat_of_claim(it),
                    Pusher { rank, is_opposed: ways.are_opposed, is_standing: stands },
                )
            }
        };
        let plane = self.plane_against(it, threat);
        if plane.min_projection > IDLE_SPEED_SHARE * me.max_speed
            && pusher.rank > traffic.pusher.rank
        {
            traffic.pusher = pusher;
        }
        let change = plane.violation(self.wanted);
        if dealing == Dealing::Yields && ways.cross && change > traffic.behind.length() {
            traffic.behind = -ways.theirs * change;
        }
        if dealing == Dealing::Yields && ways.are_rivals && !it.is_unyielding(p) {
            traffic.rival_rank = traffic.rival_rank.max(pusher.rank);
        }
        // Among walls, bearing right for those who go the same way would make a queue lean.
        let bears_right = ways.cross || (!ways.share_a_goal && self.is_in_the_open);
        if dealing != Dealing::Dodges && bears_right {
            traffic.hindrance = traffic.hindrance.max(change);
        }
        Some(plane)
    }
}
