//! Choosing a waypoint: what an agent can see of its route, and which shortcuts pay.

use super::{RouteFollower, RouteStatus::*, RouteWaypoint};
use crate::compile::{AgentField, routes::*};
use crate::cpu::routes::excess::{Outlook, recent_turns};
use crate::cpu::routes::zones::{zone_excess, zone_excess_at};
use crate::cpu::shared::*;
use crate::geometry::routes::*;
use crate::random::scramble;
use crate::scene::binding::RouteKind;
use glam::IVec2;

const MAX_WAYPOINT_TRIALS: u32 = 12;
const LONGEST_STRIDE: u32 = 256;
/// A line that was once found clear is kept while this fraction of the body's radius fits.
const REDUCED_RADIUS_SCALE: f32 = 0.98;
// These are explained in `shaders/routes/waypoint.wgsl`.
const STOPPING_CLEARANCE: f32 = 1.02;
const SHORTCUT_EXCESS: f32 = 4.0;
const KEPT_EXCESS: f32 = 12.0;
const SHORTCUT_GROWTH: f32 = 10.0;
const KEPT_GROWTH: f32 = 5.0;
const NEAR_IN_ZONES: f32 = 2.0;
const ZONE_TOLERANCE: f32 = 1.002;

impl RouteFollower<'_> {
    /// The distance that an agent prefers to keep between its centre and a wall.
    fn preferred_clearance(&self) -> f32 {
        self.me.radius + self.me.radius.max(0.25 * self.grid.cell_size)
    }

    /// A node moved out from the nearest wall, at most to the middle of a passage, and its
    /// clearance.
    fn offset_from_wall(&self, node: IVec2) -> (Vec3, f32) {
        let (preferred, place) = (self.preferred_clearance(), self.grid.place(node));
        let nearest = |point| self.me.obstacles().nearest(point, preferred, &self.me.search_budget);
        let Some(near) = nearest(place) else { return (place, preferred) };
        let push = preferred - near.distance;
        let far = nearest(place + near.normal * push).map_or(preferred, |far| far.distance);
        let shift = (0.5 * (push + far - near.distance)).clamp(0.0, push);
        let [low, high] = [IVec2::ZERO, self.grid.last].map(|node| self.grid.place(node));
        let moved = (place + near.normal * shift).clamp(low, high);
        if far > 0.99 * preferred {
            return (moved, far);
        }
        // In an inner corner the move gains nothing.
        let clearance = nearest(moved).map_or(preferred, |surface| surface.distance);
        if clearance > near.distance + 0.01 * preferred {
            (moved, clearance)
        } else {
            (place, near.distance)
        }
    }

    /// Whether a ball can go `offset` from the agent, except for the last `stop_short` of it.
    fn is_way_clear(&self, offset: Vec3, radius: f32, stop_short: f32) -> bool {
        let (start, length) = (self.me.position, (offset.length() - stop_short).max(0.0));
        let ray = Ray { start, direction: unit(offset), length, radius, strict: false };
        self.me.cast_ray(ray).distance >= length
    }

    fn is_in_sight(&self, offset: Vec3, radius: f32, stop_short: f32) -> bool {
        offset.length() < self.grid.horizon && self.is_way_clear(offset, radius, stop_short)
    }

    /// Lengths are known only to within a cell or so.
    fn allowed_excess(&self, radii: f32) -> f32 {
        radii * self.me.radius + 1.5 * self.grid.cell_size
    }

    /// The length of the straight way to a node; 0 where zones make no way longer.
    fn length_over_zones(&self, node: IVec2) -> f32 {
        if self.routes.zone_delays.is_empty() {
            return 0.0;
        }
        let offset = self.grid.place(node) - self.me.position;
        offset.length() + zone_excess(self.routes, self.me.position, offset)
    }

    /// The same for a step of the lattice.
    fn step_length(&self, node: IVec2, step: IVec2) -> f32 {
        if self.routes.zone_delays.is_empty() {
            return 0.0;
        }
        step.as_vec2().length() * self.grid.cell_size * (1.0 + zone_excess_at(self.routes, node))
    }

    /// Moves a waypoint along the field, in strides that double until one fails and then halve.
    /// `is_short` says whether crowds allow the shortcut to a node.
    fn advance_waypoint(
        &self,
        words: &[u32],
        mut best: (Vec3, IVec2),
        is_short: impl Fn(IVec2) -> bool,
    ) -> (Vec3, IVec2) {
        let (me, mut stride, mut growing) = (self.me, 1, true);
        let is_reached = best.0.distance(me.position) < 0.25 * self.grid.cell_size;
        // Each node comes with the length of a way to it over the zones.
        let onward = |&(node, length): &(IVec2, f32)| {
            let step = *STEPS.get(self.direction_at(words, node) as usize)?;
            Some((node + step, length + self.step_length(node, step)))
        };
        let mut best_length = self.length_over_zones(best.1);
        for trial in 0..MAX_WAYPOINT_TRIALS {
            let ahead =
                std::iter::successors(onward(&(best.1, best_length)), onward).take(stride as usize);
            let Some((node, by_field)) = ahead.last() else { break };
            let (point, clearance) = self.offset_from_wall(node);
            let width = 0.5 * (me.radius + clearance);
            let straight = self.length_over_zones(node);
            let is_quick = straight <= ZONE_TOLERANCE * by_field
                || self.grid.place(node).distance(me.position) < self.allowed_excess(NEAR_IN_ZONES);
            if is_quick && self.is_in_sight(point - me.position, width, 0.0) && is_short(node) {
                (best, best_length) = ((point, node), straight);
            } else if is_reached && trial == 0 {
                // The link to the next node is known to be open.
                (best, best_length) = ((self.grid.place(node), node), straight);
            } else {
                growing = false;
            }
            stride = if growing { LONGEST_STRIDE.min(2 * stride) } else { stride / 2 };
        }
        best
    }

    /// The place where the body comes nearest to the goal, on a short line from the route's end.
    fn nearest_stop(&self, node: IVec2, goal: Vec3) -> Vec3 {
        let (me, start) = (self.me, self.grid.place(node));
        let onward = limited(me.position + goal - start, 1.5 * self.grid.cell_size);
        let (direction, length) = (unit(onward), onward.length());
        let ray = Ray { start, direction, length, radius: me.radius, strict: false };
        start + direction * me.cast_ray(ray).distance
    }

    /// `last` is the agent's previous waypoint.
    pub(super) fn choose_waypoint(&self, aim: Vec3, last: RouteWaypoint) -> RouteWaypoint {
        let halted = |status| RouteWaypoint { status, point: Vec3::ZERO, node: None };
        let (me, goal) = (self.me, self.to_goal(aim, last.node));
        let leads_to_slot = self.route.kind == RouteKind::Slot;
        // The detour field's w is 0 while a member can walk straight to its slot or its anchor.
        let detour = me.plan.memory.find(AgentField::Detour);
        if leads_to_slot && detour.is_none_or(|field| me.recall(field).w == 0.0) {
            return RouteWaypoint { status: LastLeg, node: None, ..last };
        }
        if self.field == NO_FIELD || self.goal_node < FIRST_GOAL_NODE {
            return halted(if self.goal_node == UNSOLVED { Waiting } else { Lost });
        }
        let (words, reduced_radius) = (self.directions(), REDUCED_RADIUS_SCALE * me.radius);
        let is_entry = |node| self.direction_at(&words, node) != NO_ROUTE;
        let is_congested = self.routes.congestion.is_some();
        let outlook = is_congested.then(|| Outlook::new(me, self.routes, self.field)).flatten();
        let excess =
            |offset, node| outlook.as_ref().map_or(0.0, |it| it.excess_length(offset, node));
        let excess_at = |node| excess(self.grid.place(node) - me.position, Some(node));
        let turns = if is_congested { recent_turns(me, self.route) } else { 0.0 };
        let firmness =
            (1.0 + (scramble(me.id) % 16) as f32 / 16.0) * (1.0 + KEPT_GROWTH * turns * turns);
        let mut allowed =
            self.allowed_excess(SHORTCUT_EXCESS * (1.0 + SHORTCUT_GROWTH * turns * turns));
        let allowed_if_kept = self.allowed_excess(KEPT_EXCESS * firmness);

        let is_end = |node| self.direction_at(&words, node) == ROUTE_END;
        let (is_at_end, has_exits) = (last.node.is_some_and(is_end), !self.exits.is_empty());
        let is_chosen = is_at_end || last.status == LastLeg;
        let (width, allowed_to_goal) = match is_chosen {
            true => (reduced_radius, allowed_if_kept),
            false => (0.5 * (me.radius + self.preferred_clearance()), allowed),
        };
        if !leads_to_slot
            && (!has_exits || is_at_end)
            && (is_chosen || zone_excess(self.routes, me.position, goal) == 0.0)
            && self.is_in_sight(goal, width, width)
            && excess(goal, None) <= allowed_to_goal
        {
            let node = last.node.filter(|_| has_exits);
            return RouteWaypoint { status: LastLeg, node, ..last };
        }

        let mut kept =
            last.node.filter(|_| self.is_in_sight(last.point - me.position, reduced_radius, 0.0));
        if let Some(node) = kept.filter(|_| is_congested) {
            let excess = excess_at(node);
            kept = kept.filter(|_| excess <= allowed_if_kept && is_entry(node));
            allowed = allowed.max(kept.map_or(0.0, |_| excess + me.radius));
        }
        let start = kept.map(|node| (last.point, node)).or_else(|| {
            let node = self.grid.entry_node(me.position, self.spacing, |node, offset| {
                is_entry(node) && self.is_way_clear(offset, reduced_radius, 0.0)
            })?;
            Some((self.grid.place(node), node))
        });
        let Some(start) = start else { return halted(Lost) };
        let near = self.allowed_excess(SHORTCUT_EXCESS);
        let is_short =
            |node| self.grid.place(node).distance(me.position) < near || excess_at(node) <= allowed;
        let (point, node) = self.advance_waypoint(&words, start, is_short);
        let is_there = is_end(node) && point.distance(me.position) < self.grid.cell_size;
        if is_end(node) && self.route.or_nearest && !leads_to_slot {
            let stop = self.nearest_stop(node, self.to_goal(aim, Some(node)));
            if is_there || self.is_in_sight(stop - me.position, reduced_radius, 0.0) {
                return RouteWaypoint { status: NearestLeg, point: stop, node: Some(node) };
            }
        }
        RouteWaypoint { status: if is_there { LastLeg } else { EnRoute }, point, node: Some(node) }
    }

    /// Moves the offset to a goal out from the walls until the body fits there.
    pub(super) fn with_room_to_stop(&self, goal: Vec3) -> Vec3 {
        let (me, mut offset) = (self.me, goal);
        let clearance = STOPPING_CLEARANCE * me.radius;
        for _ in (0..4).filter(|_| goal.length() < 8.0 * me.radius) {
            // A goal on a face is looked at from the agent's side.
            let back = limited(-offset, 0.05 * me.radius);
            let (place, reach) = (me.position + offset + back, clearance + back.length());
            let Some(near) = me.obstacles().nearest(place, reach, &me.search_budget) else {
                break;
            };
            let push = clearance - near.distance + back.dot(near.normal);
            if push <= 0.005 * me.radius {
                break;
            }
            offset += near.normal * push;
        }
        offset
    }
}
