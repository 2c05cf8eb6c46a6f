//! Who yields to whom, and the velocity that an agent then aims for.

use super::neighbours::{Neighbour, Party};
use super::{ranks::*, state::*};
use crate::compile::OrcaParams;
use crate::cpu::avoidance::orca::{cone_exit, responsibility};
use crate::cpu::avoidance::solve::{HalfPlane, solve};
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
/// The turn to the right when others are in the way, as the tangent of half the angle. It is
/// whole once this share of the velocity must change.
const RIGHT_TURN: f32 = 0.2;
const FULL_TURN_SHARE: f32 = 0.125;
/// An agent is hindered below this share of the speed that it wants, or after so many beats
/// without progress.
const HINDERED_SPEED_SHARE: f32 = 0.2;
const HINDERED_BEATS: f32 = 1.02;
/// Above this share of its preferred speed an agent strides. Two that do share the work, whatever
/// their ranks, which keeps streams in their lanes.
const STRIDING_SPEED_SHARE: f32 = 0.4;
/// Beats after which an agent that cannot get back to its place stays where it is.
const GIVING_UP_BEATS: f32 = 3.02;

/// The highest of those for whom it is not enough that the agent stands still.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pusher {
    /// 0 if there is none.
    pub rank: f32,
    pub is_opposed: bool,
    pub is_standing: bool,
}

/// What the agent has learnt from its neighbours.
#[derive(Debug, Default)]
pub(super) struct Traffic {
    pub own_rank: f32,
    pub has_won: bool,
    is_contending: bool,
    pub pusher: Pusher,
    /// The highest of the rivals that it yields to.
    pub rival_rank: f32,
    pub has_rival: bool,
    has_travellers: bool,
    /// The most that another's way makes it change its velocity.
    hindrance: f32,
    /// Against the course of whoever crosses its way most.
    behind: Vec2,
}

/// The steering agent, as it meets its neighbours.
struct Walker<'a> {
    me: &'a Me<'a>,
    p: &'a OrcaParams,
    signal: Signal,
    party: Party,
    wanted: Vec2,
    ahead: Vec2,
    is_in_the_open: bool,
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
        && velocity.dot(unit_2d(signal.claim)) > STRIDING_SPEED_SHARE * p.preferred_speed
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
        let room_share = match is_retreat {
            _ if threat.share < 1.0 => 0.0,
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
            cone_exit(me, &it.other, relative, it.radii + room, threat.horizon.max(me.dt))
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
        let (own, other, theirs) = (self.party, it.party, unit_2d(it.signal.claim));
        let share_a_goal = own.shares_goal(other, it.radii);
        let are_opposed = self.ahead.dot(theirs) <= SAME_WAY;
        let goals_agree =
            !own.has_goal() || !other.has_goal() || own.goal.dot(other.goal - it.offset) > 0.0;
        let are_the_same = !are_opposed && (share_a_goal || goals_agree);
        let cross = !are_the_same && !share_a_goal;
        let both_stride = cross
            && strides(self.signal, self.me.velocity.truncate(), self.p)
            && strides(it.signal, it.velocity, &it.params);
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
            return Some(Dealing::Shares);
        }
        let is_below = theirs > rank || (theirs == rank && rank > base && it.other.id < me.id);
        is_below.then_some(Dealing::Yields)
    }

    /// Adds what a neighbour means for the agent to `traffic`, and returns what it allows.
    fn meet(&self, it: &Neighbour, traffic: &mut Traffic) -> Option<HalfPlane> {
        let (me, p, ways) = (self.me, self.p, self.ways_of(it));
        self.compare_ranks(it, &ways, traffic);
        let dealing = self.dealing_with(it, &ways)?;
        let (velocity, stands) = (it.velocity, is_standing(me, it.velocity));
        let (threat, pusher) = match dealing {
            Dealing::Shares => {
                let share = responsibility(p, &it.params);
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

/// Turned to the right in proportion to the hindrance, so that those who meet agree on a side.
fn bearing_right(wanted: Vec2, hindrance: f32) -> Vec2 {
    let share = hindrance / (FULL_TURN_SHARE * wanted.length()).max(1e-12);
    let turn = RIGHT_TURN * share.min(1.0);
    (wanted * (1.0 - turn * turn) - wanted.perp() * 2.0 * turn) / (1.0 + turn * turn)
}

/// Replaces the wanted velocity in `signal.claim` by the one to aim for, and updates the ranks.
/// Returns whether the agent is pushed.
pub(super) fn choose_course(
    me: &Me,
    p: &OrcaParams,
    signal: &mut Signal,
    dodge: &mut Dodge,
    seen: &[Neighbour],
    walls: &[HalfPlane],
) -> bool {
    let (stance, velocity) = (signal.stance, me.velocity.truncate());
    let wanted = turned_2d(limited_2d(signal.claim, p.preferred_speed), dodge.turn);
    let (ahead, speed) = (unit_2d(wanted), wanted.length());
    let party = Party::new(me, Vec2::ZERO, *signal, p);
    let walker =
        Walker { me, p, signal: *signal, party, wanted, ahead, is_in_the_open: walls.is_empty() };
    let own_rank = kept_rank(me, *signal, *dodge);
    let is_contending = own_rank > base_rank(stance);
    let mut traffic = Traffic { own_rank, is_contending, ..Traffic::default() };
    let mut planes = Vec::from_iter(seen.iter().filter_map(|it| walker.meet(it, &mut traffic)));

    let (pusher, is_pushed) = (traffic.pusher, traffic.pusher.rank > 0.0);
    // One that is still in its stride only swerves.
    let is_in_stride = stance >= Travelling
        && !is_contending
        && (pusher.rank < TOP_RANK || !is_standing(me, velocity));
    let gives_way = pusher.is_opposed && !is_in_stride;
    let preferred = match stance {
        _ if gives_way => Vec2::ZERO,
        Idle | Aside | Settled => wanted,
        _ => bearing_right(
            wanted + traffic.behind - ahead * ahead.dot(traffic.behind),
            traffic.hindrance,
        ),
    };
    let is_alone = planes.is_empty() && p.turning_radius == 0.0;
    let course = if is_alone { wanted } else { solve(preferred, me.max_speed, &mut planes, walls) };

    let (waited, headway) =
        (me.seconds_waiting() / beat(me), course.dot(ahead).max(velocity.dot(ahead)));
    let is_hindered = !seen.is_empty()
        && !stance.is_resting()
        && speed > IDLE_SPEED_SHARE * me.max_speed
        && (headway < HINDERED_SPEED_SHARE * speed || waited > HINDERED_BEATS);
    let own_rank = next_rank(me, p, stance, dodge, &traffic, is_hindered);
    let inherits = is_pushed && (gives_way || !pusher.is_opposed);
    let rank = own_rank + impatience(me, *signal);
    signal.rank = if inherits { rank.max(inherited_rank(pusher.rank)) } else { rank };
    signal.own_rank = if stance == Settled { signal.own_rank } else { own_rank };
    signal.claim = course;

    if stance == Idle && is_pushed {
        (signal.stance, dodge.added) = (Aside, Vec2::ZERO);
    } else if stance == Aside && !is_pushed && !traffic.has_travellers && waited > GIVING_UP_BEATS {
        (signal.stance, dodge.added) = (Idle, velocity);
    }
    is_pushed
}
