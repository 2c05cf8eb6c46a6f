//! The nearest bodies, and which of them a wall hides.

use super::state::*;
use crate::compile::OrcaParams;
use crate::cpu::avoidance::orca::tie_break_point;
use crate::cpu::shared::*;
use crate::geometry::obstacles::Piece;
use arrayvec::ArrayVec;
use glam::Vec2;
use std::sync::LazyLock;

static NO_AVOIDANCE: LazyLock<OrcaParams> = LazyLock::new(OrcaParams::default);

/// One of a pair, with places measured from the steering agent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Party {
    pub position: Vec2,
    /// [`NO_PLACE`] in x if there is none.
    pub goal: Vec2,
    pub stance: Stance,
    pub leaves_on_arrival: bool,
}

impl Party {
    #[inline]
    pub fn new(me: &Me, position: Vec2, signal: Signal, p: &OrcaParams) -> Self {
        let goal = match signal.destination.x < NO_PLACE && p.is_crowd != 0 {
            true => me.offset_to(signal.destination.extend(0.0)).truncate(),
            false => Vec2::X * NO_PLACE,
        };
        Self { position, goal, stance: signal.stance, leaves_on_arrival: p.leaves_on_arrival != 0 }
    }

    pub fn has_goal(self) -> bool {
        self.goal.x < NO_PLACE
    }

    pub fn distance_left(self) -> f32 {
        self.position.distance(self.goal).min(NO_PLACE)
    }

    pub fn shares_goal(self, other: Self, within: f32) -> bool {
        self.has_goal() && self.goal.distance_squared(other.goal) < within * within
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbour<'a> {
    pub other: &'a Other,
    pub params: &'a OrcaParams,
    pub signal: Signal,
    /// The direction of its claim.
    pub way: Vec2,
    pub party: Party,
    pub offset: Vec2,
    pub direction: Vec2,
    pub velocity: Vec2,
    /// The distance at which the two touch.
    pub radii: f32,
    pub gap: f32,
    pub is_hidden: bool,
}

impl<'a> Neighbour<'a> {
    #[inline]
    fn new(me: &'a Me, other: &'a Other) -> Self {
        let (offset, radii) = (other.offset.truncate(), me.radius + me.radius_of(other));
        let avoidance = me.plan.groups[other.group as usize].avoidance.as_ref();
        let params = avoidance.unwrap_or_else(|| &NO_AVOIDANCE);
        let signal = Signal::of(me, other);
        let apart = || tie_break_point(other.id) - tie_break_point(me.id);
        Self {
            other,
            params,
            signal,
            way: unit_2d(signal.claim),
            party: Party::new(me, offset, signal, params),
            offset,
            direction: if is_zero(other.offset) { apart() } else { offset }.normalize(),
            velocity: other.velocity.truncate(),
            radii,
            gap: other.distance - radii,
            is_hidden: false,
        }
    }

    /// Whether it makes no room for the agent, whatever their ranks.
    pub fn is_unyielding(&self, p: &OrcaParams) -> bool {
        !self.params.avoids()
            || self.params.cannot_yield != 0
            || (self.params.yielding == 0.0 && p.yielding > 0.0)
    }

    /// Whether the two are pedestrians on their way. At a goal they would circle each other for ever
    /// by their gaits, so there they are like anyone in a crowd.
    pub fn is_passer_by(&self, p: &OrcaParams, own: Party) -> bool {
        let is_at_goal = |party: Party| {
            party.stance.has_joined()
                || (!party.leaves_on_arrival
                    && party.position.distance_squared(party.goal) < self.radii * self.radii)
        };
        p.is_pedestrian()
            && self.params.is_pedestrian()
            && !is_at_goal(own)
            && !is_at_goal(self.party)
    }

    /// How far the agent can go along a unit `direction` before it comes within `radii`.
    pub fn room_along(&self, direction: Vec2, radii: f32) -> f32 {
        let (ahead, aside) = (self.offset.dot(direction), self.offset.perp_dot(direction));
        let half_chord_squared = radii * radii - aside * aside;
        match ahead > 0.0 && half_chord_squared > 0.0 {
            true => ahead - half_chord_squared.sqrt(),
            false => NO_PLACE,
        }
    }
}

pub(super) type NearBodies<'a> = ArrayVec<Neighbour<'a>, { OrcaParams::MAX_NEIGHBOURS }>;

/// Fills `all`, the nearest first.
pub(super) fn gather<'a>(me: &'a Me, all: &mut NearBodies<'a>) {
    all.extend(me.neighbours.nearest.iter().map(|it| Neighbour::new(me, it)));
    if me.obstacles().is_empty() || all.is_empty() {
        return;
    }
    let offsets = || all.iter().map(|neighbour| neighbour.other.offset);
    let around = [offsets().fold(Vec3::ZERO, Vec3::min), offsets().fold(Vec3::ZERO, Vec3::max)];
    me.obstacles().search(me.position, around, &me.search_budget, |piece, _| {
        let screens = screens_of(piece);
        for neighbour in all.iter_mut() {
            neighbour.is_hidden |= screens.iter().any(|&screen| crosses(neighbour.offset, screen));
        }
    });
}

/// Two segments within a piece, of which a line through it crosses one: a box's diagonals.
fn screens_of(piece: Piece) -> [[Vec2; 2]; 2] {
    let (a, b) = (piece.a.truncate(), piece.b.truncate());
    if !piece.is_box() {
        return [[a, b]; 2];
    }
    let (low, high) = (a - 0.7 * piece.radius, b + 0.7 * piece.radius);
    [[low, high], [low.with_y(high.y), high.with_y(low.y)]]
}

/// Whether the line from the origin to `end` crosses a segment.
fn crosses(end: Vec2, [a, b]: [Vec2; 2]) -> bool {
    end.perp_dot(a) * end.perp_dot(b) <= 0.0
        && (b - a).perp_dot(a) * (b - a).perp_dot(a - end) < 0.0
}
