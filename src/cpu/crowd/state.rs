//! What an agent in a crowd remembers. `shaders/crowd/state.wgsl` explains each part.

use crate::compile::AgentField;
use crate::cpu::shared::*;
use glam::{Vec2, Vec4Swizzles};

/// Below this share of an agent's greatest speed, it takes a body to be standing.
const STANDING_BODY_SPEED_SHARE: f32 = 0.1;
/// Times are given for an agent that covers this many radii in a second or less.
const RADII_IN_A_BEAT: f32 = 4.0;
const LONGEST_BEAT: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Stance {
    Idle,
    Aside,
    Settled,
    Parked,
    Resettling,
    Travelling,
    WalkingOn,
}
pub(super) use Stance::*;

impl Stance {
    /// Whether it has no wish to be anywhere else.
    pub fn is_resting(self) -> bool {
        self <= Settled
    }

    /// Whether it has been at its goal, or in the heap round it.
    pub fn has_joined(self) -> bool {
        matches!(self, Settled | Parked | Resettling)
    }
}

/// The part that neighbours can read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signal {
    pub claim: Vec2,
    pub rank: f32,
    pub stance: Stance,
    pub destination: Vec2,
    pub own_rank: f32,
    pub report: f32,
}

impl Signal {
    #[inline]
    fn from_fields(claim: Vec4, errand: Vec4) -> Self {
        let stances = [Idle, Aside, Settled, Parked, Resettling, Travelling, WalkingOn];
        Self {
            claim: claim.xy(),
            rank: claim.z,
            stance: stances[(claim.w as usize).min(stances.len() - 1)],
            destination: errand.xy(),
            own_rank: errand.z,
            report: errand.w,
        }
    }

    /// As the other agent left it in the last step.
    #[inline]
    pub fn of(me: &Me, other: &Other) -> Self {
        let first = other.index as usize * me.plan.memory.width as usize;
        let read = |field| me.context.state.memory[first + me.plan.memory[field].index()];
        Self::from_fields(read(AgentField::Claim), read(AgentField::Errand))
    }

    pub fn recall(me: &Me) -> Self {
        let read = |field| me.recall(me.plan.memory[field]);
        Self::from_fields(read(AgentField::Claim), read(AgentField::Errand))
    }

    pub fn remember(self, me: &Me) {
        let claim = Vec4::from((self.claim, self.rank, f32::from(self.stance as u8)));
        let errand = Vec4::from((self.destination, self.own_rank, self.report));
        me.remember(me.plan.memory[AgentField::Claim], claim);
        me.remember(me.plan.memory[AgentField::Errand], errand);
    }
}

/// The part that the agent keeps to itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dodge {
    pub added: Vec2,
    pub turn: f32,
    pub held_up: f32,
}

impl Dodge {
    pub fn recall(me: &Me) -> Self {
        let stored = me.recall(me.plan.memory[AgentField::Dodge]);
        Self { added: stored.xy(), turn: stored.z, held_up: stored.w }
    }

    pub fn remember(self, me: &Me) {
        let stored = Vec4::from((self.added, self.turn, self.held_up));
        me.remember(me.plan.memory[AgentField::Dodge], stored);
    }
}

pub(super) fn is_standing(me: &Me, velocity: Vec2) -> bool {
    velocity.length() <= STANDING_BODY_SPEED_SHARE * me.max_speed
}

/// The seconds in which an agent's patience is measured: one, or more for a large, slow body.
pub(super) fn beat(me: &Me) -> f32 {
    (RADII_IN_A_BEAT * me.radius / me.max_speed.max(1e-9)).clamp(1.0, LONGEST_BEAT)
}

#[inline]
pub(super) fn unit_2d(vector: Vec2) -> Vec2 {
    unit(vector.extend(0.0)).truncate()
}

pub(super) fn limited_2d(vector: Vec2, most: f32) -> Vec2 {
    limited(vector.extend(0.0), most).truncate()
}

pub(super) fn turned_2d(vector: Vec2, angle: f32) -> Vec2 {
    if angle == 0.0 { vector } else { vector.rotate(heading(angle).truncate()) }
}

pub(super) fn heads_for(wanted: Vec2, offset: Vec2) -> bool {
    wanted.dot(offset) > 0.99 * wanted.length() * offset.length()
}
