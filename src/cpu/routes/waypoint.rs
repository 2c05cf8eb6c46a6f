//! The next point to head for: the furthest along an agent's route that it can go straight to.

use super::excess::{Outlook, count_turn, recent_turns};
use super::slot::squad_field;
use super::variant::{layout_of, variant_of};
use super::zones::{zone_excess, zone_excess_at};
use crate::EventKind;
use crate::compile::{AgentField, routes::*};
use crate::cpu::shared::*;
use crate::geometry::routes::*;
use crate::random::scramble;
use crate::scene::binding::{Route, RouteKind};
use glam::{IVec2, Vec2, Vec4Swizzles};
use std::{ops::Deref, sync::Arc};

const STEPS_BETWEEN_WAYPOINT_UPDATES: u32 = 4;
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RouteStatus {
    /// No field is ready yet.
    Waiting,
    EnRoute,
    /// The waypoint is the goal itself.
    LastLeg,
    /// There is no route.
    Lost,
    /// The waypoint is as near as the agent can get to its goal.
    NearestLeg,
}
use RouteStatus::*;

#[derive(Clone, Copy)]
struct RouteWaypoint {
    status: RouteStatus,
    point: Vec3,
    /// Absent while the agent heads straight for the goal, without the field.
    node: Option<IVec2>,
}

/// The words of a field.
enum Directions<'a> {
    Stored(&'a [u32]),
    Plain(Arc<[u32]>),
}

impl Deref for Directions<'_> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        match self {
            Self::Stored(words) => words,
            Self::Plain(words) => words,
        }
    }
}

struct RouteFollower<'a> {
    me: &'a Me<'a>,
    route: Route,
    routes: &'a Routes,
    grid: &'a RouteGrid,
    field: u32,
    goal_node: u32,
    body: u32,
    exits: &'a [[u32; 4]],
    spacing: i32,
}

/// The agent's status, and the offset to its waypoint. Raises an event for an agent that has no
/// route. `aim` is the offset to the target, and is not used by a route that has exits. With no
/// route to its squad, a member heads for its slot as any behaviour would.
pub(crate) fn next_waypoint<'a>(
    me: &'a Me<'a>,
    routes: &'a Routes,
    route: Route,
    aim: Vec3,
) -> (RouteStatus, Vec3) {
    me.among_ledges(|| next_leg(me, routes, route, aim))
}

/// The node of the agent's waypoint, if the run-up to a jump starts there.
pub(super) fn jump_node<'a>(me: &'a Me<'a>, routes: &'a Routes, route: Route) -> Option<IVec2> {
    let (follower, node) = (RouteFollower::new(me, routes, route), me.recall(route.waypoint_field));
    Some(node.zw().as_ivec2()).filter(|&node| {
        routes.grid.holds(node) && follower.direction_at(&follower.directions(), node) == JUMP
    })
}

fn next_leg<'a>(
    me: &'a Me<'a>,
    routes: &'a Routes,
    route: Route,
    aim: Vec3,
) -> (RouteStatus, Vec3) {
    let follower = RouteFollower::new(me, routes, route);
    let leads_to_slot = route.kind == RouteKind::Slot;
    if routes.grid.nodes == 0 || (leads_to_slot && follower.field == NO_FIELD) {
        return (LastLeg, follower.to_nearest_exit(me.position).unwrap_or(aim));
    }
    let (stored, progress) = (me.recall(route.waypoint_field), me.recall(route.progress_field));
    let field_key = Vec2::new(follower.field as f32, follower.goal_node as f32);
    let (layout, was_lost) = (layout_of(me) as f32, progress.w % 2.0);
    let is_same_layout = progress.w - was_lost == 2.0 * layout;
    let is_current = progress.yz() == field_key && is_same_layout;
    let status = [Waiting, EnRoute, LastLeg, Lost, NearestLeg][(progress.x as usize).min(4)];
    // With congestion, lengths show whether the waypoint still serves a goal that has moved.
    let is_same_field = progress.y == field_key.x && progress.z >= FIRST_GOAL_NODE as f32;
    let has_node = is_current || (routes.congestion.is_some() && is_same_field && is_same_layout);
    let node = Some(stored.zw().as_ivec2()).filter(|node| has_node && routes.grid.holds(*node));
    let mut waypoint = RouteWaypoint { status, point: stored.xy().extend(0.0), node };
    let update_distance = routes.grid.cell_size
        + me.velocity.length()
            * me.dt
            * (STEPS_BETWEEN_WAYPOINT_UPDATES + me.held_steps.get() - 1) as f32;
    let is_close = status == EnRoute && waypoint.point.distance(me.position) < update_distance;
    if !is_current || is_close || me.step % STEPS_BETWEEN_WAYPOINT_UPDATES < me.held_steps.get() {
        let last = waypoint;
        // A goal that has moved may now lie beyond slow ground.
        let is_stale = !routes.zone_delays.is_empty() && !is_current;
        let status_kept = if is_stale { Waiting } else { status };
        waypoint = follower.choose_waypoint(aim, RouteWaypoint { status: status_kept, ..last });
        if routes.congestion.is_some() {
            let ways = [last, waypoint].map(|waypoint| follower.headed_for(aim, waypoint));
            count_turn(me, &routes.grid, route, has_node, ways);
        }
        if waypoint.status == Lost && status != Lost {
            me.context.raise(EventKind::Unreachable, me.id, me.position);
            me.counted.borrow_mut().unreachable += u64::from(was_lost == 0.0);
        }
        let node = waypoint.node.unwrap_or(IVec2::NEG_ONE).as_vec2();
        let layout_and_loss = 2.0 * layout + was_lost.max((waypoint.status == Lost).into());
        me.remember(route.waypoint_field, Vec4::from((waypoint.point.truncate(), node)));
        let progress =
            Vec4::new((waypoint.status as u8).into(), field_key.x, field_key.y, layout_and_loss);
        me.remember(route.progress_field, progress);
    }
    me.trace(|trace| {
        trace.route_field = Some(follower.field).filter(|&field| field != NO_FIELD);
        trace.way = follower.route_ahead(waypoint, aim);
    });
    let offset = follower.headed_for(aim, waypoint);
    match waypoint.status {
        EnRoute => (EnRoute, offset),
        _ if leads_to_slot => (LastLeg, aim),
        LastLeg => (LastLeg, follower.with_room_to_stop(offset)),
        NearestLeg => (LastLeg, offset),
        halted => (halted, offset),
    }
}

impl<'a> RouteFollower<'a> {
    fn new(me: &'a Me<'a>, routes: &'a Routes, route: Route) -> Self {
        let variant = variant_of(me, routes, route);
        let ([mut field, first, count, _], body) =
            (routes.table[variant], routes.variants.travellers[variant].body);
        let mut rows = &routes.table[first as usize..][..count as usize];
        let mut goal_node = FIRST_GOAL_NODE;
        if route.kind == RouteKind::Goal {
            let goal = me.goal().unwrap_or_default().truncate().to_array().map(f32::to_bits);
            let found = rows.binary_search_by_key(&goal, |row| [row[0], row[1]]);
            (field, rows) = (found.map_or(NO_FIELD, |at| rows[at][2]), &[]);
        } else if route.kind == RouteKind::Slot {
            let membership = me.recall(me.plan.memory[AgentField::Formation]).x;
            (field, rows) = (squad_field(routes, route.request as usize, membership), &[]);
        }
        if (field as usize) < routes.moving.len() {
            goal_node = me.context.state.published_goal_node(field as usize);
        }
        let spacing = routes.spacing(body) as i32;
        Self { me, route, routes, grid: &routes.grid, field, goal_node, body, exits: rows, spacing }
    }

    fn directions(&self) -> Directions<'a> {
        let stored = self.routes.stored_directions(self.me.context.state);
        match stored.chunks(self.routes.field_words()).nth(self.field as usize) {
            Some(words) => Directions::Stored(words),
            None => Directions::Plain(self.routes.directions(
                self.field,
                self.goal_node,
                layout_of(self.me),
            )),
        }
    }

    fn to_nearest_exit(&self, point: Vec3) -> Option<Vec3> {
        let place = |row: &[u32; 4]| Vec3::new(f32::from_bits(row[0]), f32::from_bits(row[1]), 0.0);
        let offsets = self.exits.iter().map(|row| place(row) - point);
        offsets.reduce(|best, next| if next.length() < 0.999 * best.length() { next } else { best })
    }

    /// The offset to the goal that does not cross the seam of a wrapping world. For a route with
    /// exits, the goal is the exit nearest to `node`.
    fn to_goal(&self, aim: Vec3, node: Option<IVec2>) -> Vec3 {
        let (me, place) = (self.me, self.grid.place(node.unwrap_or(IVec2::NEG_ONE)));
        match self.to_nearest_exit(place) {
            Some(onward) => place - me.position + onward,
            None if me.plan.space.wraps => me.plan.space.wrapped(me.position + aim) - me.position,
            None => aim,
        }
    }

    /// The offset that an agent heads for; zero if it waits.
    fn headed_for(&self, aim: Vec3, waypoint: RouteWaypoint) -> Vec3 {
        match waypoint.status {
            LastLeg => self.to_goal(aim, waypoint.node),
            EnRoute | NearestLeg => waypoint.point - self.me.position,
            Waiting | Lost => Vec3::ZERO,
        }
    }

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

    fn direction_at(&self, words: &[u32], node: IVec2) -> u32 {
        let number = self.grid.number(node);
        words[number as usize / 8] >> (number % 8 * 4) & 15
    }

    /// The waypoint, and the nodes after it at which the route turns or ends.
    fn route_ahead(&self, waypoint: RouteWaypoint, aim: Vec3) -> Vec<Vec3> {
        let mut node = match (waypoint.status, waypoint.node) {
            (LastLeg, node) => return vec![self.me.position + self.to_goal(aim, node)],
            (NearestLeg, _) => return vec![waypoint.point],
            (EnRoute, Some(node)) => node,
            _ => return Vec::new(),
        };
        let (words, mut points) = (self.directions(), vec![waypoint.point]);
        let mut direction = self.direction_at(&words, node);
        let jumps = self.routes.jumps.get(self.body as usize).map_or(&[][..], Vec::as_slice);
        let landing = |node| {
            let jump = jumps.iter().find(|jump| jump.link.start == self.grid.number(node))?;
            Some(self.grid.node(jump.link.landing))
        };
        while points.len() <= MAX_CORNERS {
            node = match STEPS.get(direction as usize) {
                Some(&step) => node + step,
                None => match landing(node).filter(|_| direction == JUMP) {
                    Some(landing) => landing,
                    None => break,
                },
            };
            let next = self.direction_at(&words, node);
            points.extend((next != direction).then(|| self.grid.place(node)));
            direction = next;
        }
        points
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
    fn choose_waypoint(&self, aim: Vec3, last: RouteWaypoint) -> RouteWaypoint {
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
    fn with_room_to_stop(&self, goal: Vec3) -> Vec3 {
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
