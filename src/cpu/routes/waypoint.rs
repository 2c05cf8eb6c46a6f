//! The next point to head for: the furthest along an agent's route that it can go straight to.

use super::moving_goals::published_goal_node;
use crate::EventKind;
use crate::compile::routes::*;
use crate::cpu::shared::*;
use crate::geometry::routes::*;
use crate::scene::binding::{Route, RouteKind};
use glam::{IVec2, Vec2, Vec4Swizzles};
use std::sync::atomic::Ordering;

const STEPS_BETWEEN_LOOKS: u32 = 4;
const TRIALS_IN_A_LOOK: u32 = 12;
const LONGEST_STRIDE: u32 = 256;
/// A way that was once found clear is kept while this share of the body fits.
const SLIM: f32 = 0.98;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    /// No field is ready yet.
    Waiting,
    EnRoute,
    /// The waypoint is the goal itself.
    LastLeg,
    /// There is no route.
    Lost,
}
use Standing::*;

#[derive(Clone, Copy)]
struct Sighting {
    standing: Standing,
    point: Vec3,
    /// Absent while the goal is headed for without the field.
    node: Option<IVec2>,
}

struct Traveller<'a> {
    me: &'a Me<'a>,
    routes: &'a Routes,
    grid: &'a RouteGrid,
    field: u32,
    goal_node: u32,
    exits: &'a [[u32; 4]],
    spacing: i32,
}

/// How things stand, and the way to the waypoint. Reports an agent that has no route. `aim` is the
/// way to the target, and is not used by a route that has exits.
pub(crate) fn next_waypoint<'a>(
    me: &'a Me<'a>,
    routes: &'a Routes,
    route: Route,
    aim: Vec3,
) -> (Standing, Vec3) {
    let traveller = Traveller::new(me, routes, route);
    if routes.grid.nodes == 0 {
        return (LastLeg, traveller.to_nearest_exit(me.position).unwrap_or(aim));
    }
    let (mark, note) = (me.recall(route.waypoint_field), me.recall(route.progress_field));
    let source = Vec2::new(traveller.field as f32, traveller.goal_node as f32);
    let is_current = note.yz() == source;
    let standing = [Waiting, EnRoute, LastLeg, Lost][(note.x as usize).min(3)];
    let node = Some(mark.zw().as_ivec2()).filter(|node| is_current && node.x >= 0);
    let mut seen = Sighting { standing, point: mark.xy().extend(0.0), node };
    let soon = routes.grid.cell_size + me.velocity.length() * me.dt * STEPS_BETWEEN_LOOKS as f32;
    let is_close = standing == EnRoute && seen.point.distance(me.position) < soon;
    if !is_current || is_close || me.step.is_multiple_of(STEPS_BETWEEN_LOOKS) {
        seen = traveller.look(traveller.to_goal(aim, seen.node), seen);
        if seen.standing == Lost && standing != Lost {
            me.context.raise(EventKind::Unreachable, me.id, me.position);
            me.context.unreachable.fetch_add((note.w == 0.0).into(), Ordering::Relaxed);
        }
        let node = seen.node.unwrap_or(IVec2::NEG_ONE).as_vec2();
        let ever_lost = note.w.max((seen.standing == Lost).into());
        me.remember(route.waypoint_field, Vec4::from((seen.point.truncate(), node)));
        let note = Vec4::new((seen.standing as u8).into(), source.x, source.y, ever_lost);
        me.remember(route.progress_field, note);
    }
    me.trace(|trace| {
        trace.route_field = Some(traveller.field).filter(|&field| field != NO_FIELD);
        trace.way = traveller.way_on(seen, aim);
    });
    match seen.standing {
        LastLeg => (LastLeg, traveller.to_goal(aim, seen.node)),
        EnRoute => (EnRoute, seen.point - me.position),
        halted => (halted, Vec3::ZERO),
    }
}

impl<'a> Traveller<'a> {
    fn new(me: &'a Me<'a>, routes: &'a Routes, route: Route) -> Self {
        let [mut field, first, count, spacing] = routes.table[route.request as usize];
        let mut rows = &routes.table[first as usize..][..count as usize];
        let mut goal_node = FIRST_GOAL_NODE;
        if route.kind == RouteKind::Goal {
            let goal = me.goal().unwrap_or_default().truncate().to_array().map(f32::to_bits);
            let found = rows.binary_search_by_key(&goal, |row| [row[0], row[1]]);
            (field, rows) = (found.map_or(NO_FIELD, |at| rows[at][2]), &[]);
        } else if route.kind == RouteKind::Moving && field != NO_FIELD {
            goal_node = published_goal_node(me.context.state, field);
        }
        let spacing = spacing as i32;
        Self { me, routes, grid: &routes.grid, field, goal_node, exits: rows, spacing }
    }

    fn to_nearest_exit(&self, point: Vec3) -> Option<Vec3> {
        let place = |row: &[u32; 4]| Vec3::new(f32::from_bits(row[0]), f32::from_bits(row[1]), 0.0);
        let offsets = self.exits.iter().map(|row| place(row) - point);
        offsets.reduce(|best, next| if next.length() < 0.999 * best.length() { next } else { best })
    }

    /// The way to the goal that does not cross a seam. Of exits, it is the one beside `node`.
    fn to_goal(&self, aim: Vec3, node: Option<IVec2>) -> Vec3 {
        let (me, place) = (self.me, self.grid.place(node.unwrap_or(IVec2::NEG_ONE)));
        match self.to_nearest_exit(place) {
            Some(onward) => place - me.position + onward,
            None if me.plan.space.wraps => me.plan.space.wrapped(me.position + aim) - me.position,
            None => aim,
        }
    }

    /// The clearance that an agent likes to have.
    fn wide_berth(&self) -> f32 {
        self.me.radius + self.me.radius.max(0.25 * self.grid.cell_size)
    }

    /// A node moved out from the nearest wall, at most to the middle of a passage, and its clearance.
    fn berth(&self, node: IVec2) -> (Vec3, f32) {
        let (wide, place) = (self.wide_berth(), self.grid.place(node));
        let nearest = |point| self.me.plan.obstacles.nearest(point, wide, &self.me.search_budget);
        let Some(near) = nearest(place) else { return (place, wide) };
        let push = wide - near.distance;
        let far = nearest(place + near.normal * push).map_or(wide, |far| far.distance);
        let shift = (0.5 * (push + far - near.distance)).clamp(0.0, push);
        let [low, high] = [IVec2::ZERO, self.grid.last].map(|node| self.grid.place(node));
        let moved = (place + near.normal * shift).clamp(low, high);
        if far > 0.99 * wide {
            return (moved, far);
        }
        // In an inner corner the move gains nothing.
        let room = nearest(moved).map_or(wide, |surface| surface.distance);
        if room > near.distance + 0.01 * wide { (moved, room) } else { (place, near.distance) }
    }

    /// Whether a ball can go `offset` from the agent, less the last `spare` of the way.
    fn is_way_clear(&self, offset: Vec3, radius: f32, spare: f32) -> bool {
        let (start, length) = (self.me.position, (offset.length() - spare).max(0.0));
        let ray = Ray { start, direction: unit(offset), length, radius, strict: false };
        self.me.cast_ray(ray).distance >= length
    }

    fn is_in_sight(&self, offset: Vec3, radius: f32, spare: f32) -> bool {
        offset.length() < self.grid.horizon && self.is_way_clear(offset, radius, spare)
    }

    fn direction_at(&self, words: &[u32], node: IVec2) -> u32 {
        let number = self.grid.number(node);
        words[number as usize / 8] >> (number % 8 * 4) & 15
    }

    /// The waypoint, and the nodes after it at which the route turns or ends.
    fn way_on(&self, seen: Sighting, aim: Vec3) -> Vec<Vec3> {
        let mut node = match (seen.standing, seen.node) {
            (LastLeg, node) => return vec![self.me.position + self.to_goal(aim, node)],
            (EnRoute, Some(node)) => node,
            _ => return Vec::new(),
        };
        let (words, mut way) =
            (self.routes.directions(self.field, self.goal_node), vec![seen.point]);
        let mut direction = self.direction_at(&words, node);
        while let Some(&step) = STEPS.get(direction as usize).filter(|_| way.len() <= MOST_CORNERS)
        {
            node += step;
            let next = self.direction_at(&words, node);
            way.extend((next != direction).then(|| self.grid.place(node)));
            direction = next;
        }
        way
    }

    /// Moves a waypoint on down the field, in strides that double until one fails and then halve.
    fn look_further(&self, words: &[u32], mut best: (Vec3, IVec2)) -> (Vec3, IVec2) {
        let (me, mut stride, mut growing) = (self.me, 1, true);
        let is_reached = best.0.distance(me.position) < 0.25 * self.grid.cell_size;
        let onward =
            |&node: &IVec2| Some(node + *STEPS.get(self.direction_at(words, node) as usize)?);
        for trial in 0..TRIALS_IN_A_LOOK {
            let ahead = std::iter::successors(onward(&best.1), onward).take(stride as usize);
            let Some(node) = ahead.last() else { break };
            let (point, room) = self.berth(node);
            let width = 0.5 * (me.radius + room);
            if self.is_in_sight(point - me.position, width, 0.0) {
                best = (point, node);
            } else if is_reached && trial == 0 {
                // The link to the next node is known to be open.
                best = (self.grid.place(node), node);
            } else {
                growing = false;
            }
            stride = if growing { LONGEST_STRIDE.min(2 * stride) } else { stride / 2 };
        }
        best
    }

    /// `goal` is the way to the goal, and `last` what the agent saw before.
    fn look(&self, goal: Vec3, last: Sighting) -> Sighting {
        let halted = |standing| Sighting { standing, point: Vec3::ZERO, node: None };
        if self.field == NO_FIELD || self.goal_node < FIRST_GOAL_NODE {
            return halted(if self.goal_node == UNSOLVED { Waiting } else { Lost });
        }
        let (me, words) = (self.me, self.routes.directions(self.field, self.goal_node));
        let (slim, has_exits) = (SLIM * me.radius, !self.exits.is_empty());
        let is_end = |node| self.direction_at(&words, node) == ROUTE_END;
        let is_at_end = last.node.is_some_and(is_end);
        let width = match is_at_end || last.standing == LastLeg {
            true => slim,
            false => 0.5 * (me.radius + self.wide_berth()),
        };
        if (!has_exits || is_at_end) && self.is_in_sight(goal, width, width) {
            return Sighting { standing: LastLeg, node: last.node.filter(|_| has_exits), ..last };
        }
        let kept = last.node.filter(|_| self.is_in_sight(last.point - me.position, slim, 0.0));
        let start = kept.map(|node| (last.point, node)).or_else(|| {
            let node = self.grid.entry_node(me.position, self.spacing, |node, offset| {
                self.direction_at(&words, node) != NO_ROUTE && self.is_way_clear(offset, slim, 0.0)
            })?;
            Some((self.grid.place(node), node))
        });
        let Some(start) = start else { return halted(Lost) };
        let (point, node) = self.look_further(&words, start);
        let is_there = is_end(node) && point.distance(me.position) < self.grid.cell_size;
        Sighting { standing: if is_there { LastLeg } else { EnRoute }, point, node: Some(node) }
    }
}
