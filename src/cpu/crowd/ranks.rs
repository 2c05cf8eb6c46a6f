//! The ranks that decide who yields. `shaders/crowd/ranks.wgsl` explains them.

use super::going_round::TURN_BACK;
use super::state::*;
use crate::compile::OrcaParams;
use crate::cpu::motors::chassis::side_of;
use crate::cpu::shared::*;
use crate::random::{random_bits, stream};
use glam::Vec2;

const HOMEWARD_RANK: f32 = 1024.0;
const PARKED_RANK: f32 = 65_536.0;
const TRAVELLING_RANK: f32 = 2_097_152.0;
pub(super) const TOP_RANK: f32 = 16_000_000.0;

/// Own ranks are multiples of this. An inherited one is less by one for each agent that has passed
/// it on, and ends before the next multiple, or those who push each other would keep it alive.
pub(super) const RANK_STEP: f32 = 8.0;
/// An agent that is ahead of an ally is a step above it, and one behind at most this many below.
pub(super) const FOLLOWING_STEPS: f32 = 4.0;
/// Ranks that differ by more than this belong to different sides.
pub(super) const SIDE_RANKS: f32 = 2048.0;
/// A lot is below this. One who has won is raised by as much, so that the way stays with its side.
const LOTS: f32 = 524_288.0;
/// An agent that takes the way from another goes this far above it.
const TAKEOVER_RANKS: f32 = 65_536.0;
const RANKS_FOR_A_CAR: f32 = 2.0 * LOTS;
const RANKS_FOR_PRIORITY: f32 = 16.0 * LOTS;

/// Beats for which an agent stands before it acts: when it cannot make way, when its way round
/// is blocked, and when others keep passing it.
const CORNERED_BEATS: f32 = 6.0;
const BLOCKED_BEATS: f32 = 0.7;
const PASSED_BEATS: f32 = 20.0;
/// Beats for which a queue stands before its order is drawn anew.
const IMPATIENT_BEATS: f32 = 2.007;
/// Beats of free walking after which it gives up its rank.
const CALM_BEATS: f32 = 2.0;
/// An agent that has stepped aside asks for room on its way back while it is this many radii away.
const FAR_FROM_HOME: f32 = 2.0;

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
    pub is_contending: bool,
    pub pusher: Pusher,
    /// The highest of the rivals that it yields to.
    pub rival_rank: f32,
    pub has_rival: bool,
    pub has_travellers: bool,
    /// The most that another's way makes it change its velocity.
    pub hindrance: f32,
    /// Against the course of whoever crosses its way most.
    pub behind: Vec2,
}

fn in_steps(rank: f32) -> f32 {
    (rank * (1.0 / RANK_STEP)).floor() * RANK_STEP
}

/// The rank that an agent gets from one who pushes it; 0 at the end of a chain.
pub(super) fn inherited_rank(pusher: f32) -> f32 {
    if pusher - 1.0 == in_steps(pusher) { 0.0 } else { pusher - 1.0 }
}

pub(super) fn base_rank(stance: Stance) -> f32 {
    match stance {
        Travelling | WalkingOn => TRAVELLING_RANK,
        Parked | Resettling => PARKED_RANK,
        Idle | Aside | Settled => 0.0,
    }
}

/// The rank that the agent starts the step with. One that has arrived loses that of its journey.
pub(super) fn kept_rank(me: &Me, signal: Signal, dodge: Dodge) -> f32 {
    let base = base_rank(signal.stance);
    let is_over = signal.own_rank >= TRAVELLING_RANK && me.seconds_waiting() == 0.0;
    match signal.stance {
        Aside if dodge.added.length() > FAR_FROM_HOME * me.radius => HOMEWARD_RANK,
        Idle | Aside | Settled => base,
        Parked | Resettling if is_over => base,
        _ => signal.own_rank.max(base),
    }
}

/// The rank with which a hindered agent enters the contest.
fn drawn_rank(me: &Me, p: &OrcaParams, stance: Stance) -> f32 {
    let lot = (random_bits(me.plan.seed, me.id, 0, stream::RANK) >> 13) as f32;
    let size = if p.turning_radius > 0.0 { RANKS_FOR_A_CAR } else { 0.0 };
    let standing = size + (1.0 - p.yielding) * RANKS_FOR_PRIORITY;
    base_rank(stance)
        + SIDE_RANKS
        + in_steps(lot + if stance >= Travelling { standing } else { 0.0 })
}

/// What an agent in a queue that stands adds to its rank. It is drawn anew from time to time, so
/// that bodies which wedge each other try every order.
pub(super) fn impatience(me: &Me, signal: Signal) -> f32 {
    if -signal.report <= IMPATIENT_BEATS * beat(me) || signal.stance.is_resting() {
        return 0.0;
    }
    let period = (IMPATIENT_BEATS * beat(me) / me.dt) as u32 + 1;
    in_steps((random_bits(me.plan.seed, me.id, 1 + me.step / period, stream::RANK) >> 22) as f32)
}

/// The agent's own rank after this step. Also runs its clock of being held up.
pub(super) fn next_rank(
    me: &Me,
    p: &OrcaParams,
    stance: Stance,
    dodge: &mut Dodge,
    traffic: &Traffic,
    is_hindered: bool,
) -> f32 {
    let mut rank = traffic.own_rank;
    if traffic.has_won {
        rank = rank.max(drawn_rank(me, p, stance) + LOTS);
    } else if is_hindered && rank == base_rank(stance) {
        rank = drawn_rank(me, p, stance);
    }
    let (is_stopped, beats) = (is_standing(me, me.velocity.truncate()), me.dt / beat(me));
    let pusher = traffic.pusher;
    let is_cornered =
        is_stopped && pusher.is_opposed && pusher.is_standing && pusher.rank < TOP_RANK;
    let is_blocked = is_stopped && dodge.turn != 0.0;
    let held_up = dodge.held_up.max(0.0);
    dodge.held_up = match () {
        () if is_cornered => held_up + beats / CORNERED_BEATS,
        () if is_blocked => held_up + beats / BLOCKED_BEATS,
        () if is_stopped && traffic.rival_rank > 0.0 => held_up + beats / PASSED_BEATS,
        () if !is_hindered && !traffic.has_rival => dodge.held_up - beats / CALM_BEATS,
        () if is_stopped => held_up,
        () => (held_up - beats).max(0.0),
    };
    // Not 1, which whole steps often add up to exactly.
    if dodge.held_up.abs() > 0.997 {
        if dodge.held_up < 0.0 {
            rank = if stance.is_resting() { rank } else { base_rank(stance) };
        } else if is_blocked && !is_cornered {
            dodge.turn = -side_of(dodge.turn) * (TURN_BACK * beats + 0.01);
        } else if !stance.is_resting() {
            rank = in_steps(if is_cornered { pusher.rank } else { traffic.rival_rank })
                + TAKEOVER_RANKS;
        }
        dodge.held_up = 0.0;
    }
    rank.min(TOP_RANK - SIDE_RANKS)
}
