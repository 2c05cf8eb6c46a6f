//! The next point to head for: the furthest along an agent's route that it can go straight to.

mod choice;

use super::excess::count_turn;
use super::slot::squad_field;
use super::variant::{layout_of, variant_of};
use crate::EventKind;
use crate::compile::{AgentField, routes::*};
use crate::cpu::shared::*;
use crate::geometry::routes::*;
use crate::scene::binding::{Route, RouteKind};
use glam::{IVec2, Vec2, Vec4Swizzles};
use std::{ops::Deref, sync::Arc};

const STEPS_BETWEEN_WAYPOINT_UPDATES: u32 = 4;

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
}
