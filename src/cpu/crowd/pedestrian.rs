//! How a pedestrian walks among others. `shaders/crowd/pedestrian.wgsl` explains it.

use super::neighbours::{Neighbour, Party};
use super::state::*;
use crate::compile::OrcaParams;
use crate::cpu::avoidance::density::{LEAST_RADIUS, density_in_strip, lay_strip};
use crate::cpu::avoidance::solve::HalfPlane;
use crate::cpu::shared::*;
use glam::Vec2;

/// The free way ahead is the area that each person has, over the width of a lane, less the length of
/// a body. Both are in radii, and fitted.
const LANE_WIDTH: f32 = 2.5;
const BODY_LENGTH: f32 = 1.45;
/// The share of its speed at which it still shuffles on in any crush.
const SHUFFLE: f32 = 0.06;
/// One that the crowd slows moves toward the emptier side, most of all at half its pace. This
/// turns a radius of skew into radii a second.
const SPREADING: f32 = 240.0;
/// Below this share of its pace there is no room to spread.
const CRUSH: f32 = 0.12;
/// It no longer spreads within this many radii of its goal, or it would circle one who stands there.
const NEAR_GOAL: f32 = 4.0;
/// With a longer step it spreads more slowly, or it would overshoot.
const SPREADING_STEP: f32 = 0.05;
/// It does not spread for those who come the other way within this gap, so that lanes stay wide.
const ONCOMING_GAP: f32 = 3.0;
/// Gaps and misses are in sums of two radii. People step back from those nearer than this.
const PERSONAL_GAP: f32 = 0.25;
/// They do so at this many times their free speed when fully squeezed, so that two cannot wedge
/// each other in a door; the one in front at only a share of that.
const RECOIL: f32 = 2.5;
const LEADER_RECOIL_SHARE: f32 = 0.2;
/// Of two abreast, the one with the lower id is taken to lead by this much.
const SENIORITY: f32 = 0.2;
/// They swerve to miss each other by this much, and take those who come the other way to be this far
/// to their left.
const PASSING_MISS: f32 = 1.375;
const KEEPING_RIGHT: f32 = 0.25;
/// Within this miss, the choice of side fades.
const UNDECIDED_MISS: f32 = 0.25;
/// A swerve is spread over the time until they meet, and these seconds more.
const SWERVE_SECONDS: f32 = 0.5;
/// Those who come the other way are taken to close faster by this share of the free speed, so that
/// lanes form in a slow crowd too.
const ONCOMING_SPEED_SHARE: f32 = 0.75;
/// A person follows one who is less than this far to the side, and takes at least these seconds to
/// close the gap.
const FOLLOWING_MISS: f32 = 0.75;
const FOLLOWING_SECONDS: f32 = 0.3;

/// The velocity that the density allows, and what the nearest people add to it.
pub(super) struct Gait {
    pub paced: Vec2,
    ahead: Vec2,
    free_speed: f32,
    /// The speed to the right, and how much those who come the other way take from it.
    spread: f32,
    opposition: f32,
    swerve: Vec2,
    /// The paced speed, or less behind somebody.
    speed: f32,
}

fn pace_share(me: &Me, p: &OrcaParams, free_speed: f32, ahead: f32) -> f32 {
    let room = (1.0 / (LANE_WIDTH * ahead).max(1e-9) - BODY_LENGTH) * me.radius.max(LEAST_RADIUS);
    let speed = room / p.time_gap * zone_speed(me.plan, |field| me.recall(field));
    (1.0 - (-(speed / free_speed.max(1e-9)).clamp(0.0, 20.0)).exp()).max(SHUFFLE)
}

impl Gait {
    pub fn new(me: &Me, p: &OrcaParams, own: Party, wanted: Vec2, walls: &[HalfPlane]) -> Self {
        let (ahead, free_speed) = (unit_2d(wanted), wanted.length());
        let density = density_in_strip(me);
        let share = pace_share(me, p, free_speed, density.ahead);
        lay_strip(me, p, ahead, walls);
        let (paced, speed) = (wanted * share, free_speed * share);
        let rate = SPREADING
            * (SPREADING_STEP / me.dt).min(1.0)
            * (share - CRUSH).max(0.0)
            * (1.0 - share)
            * (own.distance_left() / (NEAR_GOAL * me.radius.max(LEAST_RADIUS)) - 1.0)
                .clamp(0.0, 1.0);
        let spread = (rate * density.skew * me.radius).clamp(-free_speed, free_speed);
        Self { paced, ahead, free_speed, spread, opposition: 0.0, swerve: Vec2::ZERO, speed }
    }

    #[inline]
    pub fn pass(&mut self, me: &Me, p: &OrcaParams, it: &Neighbour) {
        let radii = it.radii.max(LEAST_RADIUS);
        let (offset, gap) = (it.offset / radii, it.gap / radii);
        let agreement = self.ahead.dot(it.way);
        if gap < PERSONAL_GAP {
            let depth = PERSONAL_GAP + p.squeeze.min(it.params.squeeze);
            let closeness = ((PERSONAL_GAP - gap) / depth).min(1.0).powi(4);
            let share = LEADER_RECOIL_SHARE + (1.0 - LEADER_RECOIL_SHARE) * self.lead(me, it);
            self.swerve -= it.direction * (RECOIL * self.free_speed * share * closeness);
        }
        let opposition = (-agreement).max(0.0);
        if opposition > 0.0 {
            let is_near = (0.5 * (ONCOMING_GAP - gap)).clamp(0.0, 1.0);
            self.opposition = self.opposition.max(opposition * is_near);
        }
        self.swerve_for(self.paced - it.signal.claim, offset, radii, opposition);

        let (along, aside) = (self.ahead.dot(offset), self.ahead.perp_dot(offset).abs());
        if along > 0.0 && aside < FOLLOWING_MISS {
            let follows = fade_in(FOLLOWING_MISS - aside)
                * fade_in(along)
                * (2.0 * self.lead(me, it) - 1.0).max(0.0)
                * agreement.max(0.0);
            let most = (it.gap / FOLLOWING_SECONDS).max(SHUFFLE * self.free_speed);
            let speed = self.paced.length();
            self.speed = self.speed.min(speed + follows * (most - speed));
        }
    }

    /// 1 if the other is in front, and 0 if the agent is.
    #[inline]
    fn lead(&self, me: &Me, it: &Neighbour) -> f32 {
        let seniority = if it.other.id < me.id { SENIORITY } else { -SENIORITY };
        (0.5 + seniority + 2.0 * it.direction.dot(self.ahead + it.way)).clamp(0.0, 1.0)
    }

    /// `offset` is in `radii`, and `relative` is the agent's velocity as the other sees it.
    #[inline]
    fn swerve_for(&mut self, relative: Vec2, offset: Vec2, radii: f32, opposition: f32) {
        // Most neighbours are not approached, or are missed widely. This tells so without a root.
        let widest = PASSING_MISS + KEEPING_RIGHT * opposition;
        let is_wide =
            relative.perp_dot(offset).powi(2) > widest * widest * relative.length_squared();
        if is_wide | (relative.dot(offset) <= 0.0) {
            return;
        }
        let way = unit_2d(relative);
        let closing = relative.length() + ONCOMING_SPEED_SHARE * opposition * self.free_speed;
        let (along, miss) = (way.dot(offset), way.perp_dot(offset) + KEEPING_RIGHT * opposition);
        let need = (PASSING_MISS - miss.abs()).max(0.0) * (miss / UNDECIDED_MISS).clamp(-1.0, 1.0);
        let urgency = closing / (along.max(0.0) * radii + SWERVE_SECONDS * closing).max(1e-9);
        self.swerve -= way.perp() * (0.5 * need * radii * urgency * fade_in(along));
    }

    /// What those beside it and those that it has passed add to the paced velocity.
    pub fn adjustment(&self) -> Vec2 {
        self.swerve + self.ahead * (self.speed - self.paced.length())
            - self.ahead.perp() * (self.spread * (1.0 - self.opposition))
    }
}

/// From 0 to 1 over half a radius.
fn fade_in(length: f32) -> f32 {
    (4.0 * length).clamp(0.0, 1.0)
}
