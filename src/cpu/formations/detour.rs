//! Leads a member to its slot among walls. Twin of `shaders/formations/detour.wgsl`, which says
//! what the detour field holds and explains the constants.

use super::*;
use crate::cpu::targets::Found;

const SIGHT_RADII: f32 = 0.98;
const STRIDES_IN_A_STEP: u32 = 3;
const STEPS_BETWEEN_SCOUTING: u32 = 16;
const FIRST_FRESH_START: f32 = 32.0;
const WALLED_IN_HASTE: f32 = 4.0;
const LEAST_LEAD: f32 = 3.0;

pub(super) struct Lead {
    /// What the member heads for.
    pub aim: Found,
    /// The offset that counts as its lag.
    pub behind: Vec3,
}

impl Me<'_> {
    fn blocked_walk(&self, offset: Vec3) -> f32 {
        self.blocked_length(Vec3::ZERO, offset, SIGHT_RADII * self.radius)
    }

    /// The slot is pulled in toward `base` until no wall is between the two. A member that cannot
    /// walk there heads for `base`, and so follows its anchor through a gap. What walls force on a
    /// member is no lag, or a block would crawl through a gate.
    pub(super) fn lead_to_slot(&self, slot: Found, base: Vec3) -> Lead {
        self.among_ledges(|| self.lead_among_walls(slot, base))
    }

    fn lead_among_walls(&self, slot: Found, base: Vec3) -> Lead {
        let obstacles = self.obstacles();
        if obstacles.is_empty() {
            return Lead { aim: slot, behind: slot.offset };
        }
        let arm = slot.offset - base;
        let pulled_in = self.blocked_length(base, arm, self.radius);
        let mut aim = Found { offset: slot.offset - unit(arm) * pulled_in, ..slot };
        let (mut excused, mut blocked) = (pulled_in, self.blocked_walk(aim.offset));
        if blocked > 0.0 {
            // A small anchor, or a place of cover, may be nearer to a wall than the body can get.
            let wall = obstacles.nearest(self.position + base, self.radius, &self.search_budget);
            aim.offset =
                base + wall.map_or(Vec3::ZERO, |it| it.normal * (self.radius - it.distance));
            (excused, blocked) = (arm.length(), self.blocked_walk(aim.offset));
        }
        let behind = aim.offset - limited(aim.offset, excused);
        if blocked == 0.0 {
            self.remember(self.plan.memory[AgentField::Detour], Vec4::ZERO);
        } else if let Some(waypoint) = self.follow_detour(aim.offset, slot.velocity, blocked) {
            let least = LEAST_LEAD * self.outline_clearance();
            aim.offset = unit(waypoint) * waypoint.length().max(least);
            // A member would arrive at a target that is at rest.
            aim.velocity = unit(waypoint) * self.max_speed;
        }
        Lead { aim, behind }
    }

    /// Updates the detour field, and returns the offset to the waypoint if there is a way round.
    /// The straight way ends `blocked` short of `goal`, which moves at `velocity`.
    fn follow_detour(&self, goal: Vec3, velocity: Vec3, blocked: f32) -> Option<Vec3> {
        let (field, volume) = (self.plan.memory[AgentField::Detour], self.plan.space.volume);
        let (stored, clearance) = (self.recall(field), self.outline_clearance());
        let is_walled_in = !volume && stored.z == 0.0 && stored.w > 0.0;
        let seconds = stored.w + self.dt * if is_walled_in { WALLED_IN_HASTE } else { 1.0 };
        self.remember(field, Vec4::W * seconds);
        if volume || (is_walled_in && !self.step.is_multiple_of(STEPS_BETWEEN_SCOUTING)) {
            return None;
        }
        let mut side = sign(stored.z);
        let mut waypoint = self.offset_to(Vec3::new(stored.x, stored.y, 0.0));
        let mut nearest = (stored.z.abs() + velocity.dot(unit(goal)) * self.dt).max(1e-3);
        let [before, now] = [stored.w, seconds].map(|time| (time / FIRST_FRESH_START) as u32);
        let is_stale = side == 0.0 || blocked < nearest - clearance || (before ^ now) > before;
        if is_stale || self.blocked_length(Vec3::ZERO, waypoint, 0.5 * self.radius) > 0.0 {
            (waypoint, nearest) = (goal - unit(goal) * blocked, blocked.max(1e-3));
            side = self.better_side(waypoint, goal);
        }
        if side == 0.0 {
            return None;
        }
        for _ in 0..STRIDES_IN_A_STEP {
            let end = self.stride_from(waypoint, side)?.end;
            if self.is_past_the_edge(end) {
                side = -side;
            } else if waypoint.length() < 0.5 * clearance || self.blocked_walk(end) == 0.0 {
                waypoint = end;
            } else {
                break;
            }
        }
        let place = self.position + waypoint;
        self.remember(field, Vec4::new(place.x, place.y, side * nearest, seconds));
        Some(waypoint).filter(|&waypoint| !is_zero(waypoint))
    }
}
