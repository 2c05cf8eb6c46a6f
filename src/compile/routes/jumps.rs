//! The jumps that a group can make, and where on the lattice they start and land.

use super::Routes;
use crate::compile::{LimitRanges, Plan, STEP_HEIGHT};
use crate::geometry::obstacles::Obstacles;
use crate::geometry::routes::{JumpLink, STRAIGHT, dijkstra::Ways, links};
use crate::scene::binding::{JumpKind, JumpParams};
use crate::scene::{BehaviourKind, Group, Jump, Motor};
use glam::Vec3;
use std::collections::HashSet;

/// The `time_to_target` of a run-up on a route. As in `shaders/routes/jumps.wgsl`.
pub(crate) const RUN_UP_RESPONSE: f32 = 0.1;
/// An agent must be able to go this many times as fast as a jump needs.
const SPEED_MARGIN: f32 = 1.02;
/// The most places on each side of a hole at which routes cross it.
const CROSSINGS: f32 = 8.0;
const SAMPLES: u16 = 64;
/// A jump that the group's behaviours name counts for this share of its length.
const NAMED_SHARE: f32 = 0.5;
/// Lining up for any other costs this share of the run-up.
const LINING_UP_SHARE: f32 = 0.5;

/// A jump with a clear way through the air, as one group would take it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leap {
    /// A pad or a point. A hole is crossed from pad to pad.
    pub site: JumpParams,
    landing: Vec3,
    /// From the longest down. The first that has room is taken.
    run_ups: [f32; 3],
    is_named: bool,
    /// The least `max_speed` that makes it.
    pub least_speed: f32,
}

/// A leap as one body finds it among one layout of obstacles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RouteJump {
    pub link: JumpLink,
    pub site: JumpParams,
    pub run_up: f32,
}

/// A take-off cannot wait for a later step. A car cannot line up on the spot, nor a flyer stop.
pub(crate) fn can_run_up(group: &Group) -> bool {
    !group.holds_steering() && !matches!(group.motor, Motor::Car(_) | Motor::Flyer(_))
}

/// Every leap that a member of the group could make, if it were fast enough.
pub(super) fn leaps_of(plan: &Plan, group: usize) -> Vec<Leap> {
    let (planned, mut leaps) = (&plan.groups[group], Vec::new());
    let is_kinematic = plan.scene.group[group].motor.handling().is_kinematic();
    let runner = Runner { plan, limits: &planned.limits, is_kinematic };
    let behaviours = planned.root.tree();
    for (name, site) in &plan.terrain.jumps {
        let named = behaviours.iter().find_map(|behaviour| match &behaviour.kind {
            BehaviourKind::Jump(jump) if jump.jump == *name => Some(jump),
            _ => None,
        });
        let sites = match site.kind {
            JumpKind::Hole => crossings(plan, site, planned.largest_radius()),
            _ => vec![*site],
        };
        leaps.extend(sites.into_iter().filter_map(|site| runner.leap(site, named)));
    }
    leaps
}

/// Pads on each side of a hole, with landings across it.
fn crossings(plan: &Plan, hole: &JumpParams, radius: f32) -> Vec<JumpParams> {
    let (mut pads, terrain, gravity) = (Vec::new(), &plan.terrain, plan.scene.gravity);
    for direction in [Vec3::X, Vec3::Y, Vec3::NEG_X, Vec3::NEG_Y] {
        let left = Vec3::Z.cross(direction);
        let [half, half_width] = [direction, left].map(|axis| hole.span.dot(axis).abs());
        // An agent takes off up to a step early, and must still come down beyond the edge.
        let stride = 2.0 * (half + radius) * plan.scene.dt / hole.flight.max(1e-6);
        let (inset, landing_radius) = (0.2 * radius, radius.max(stride));
        let count = (half_width / (2.0 * radius)).floor().clamp(1.0, CROSSINGS);
        for index in 0..count as u8 {
            let aside = left * half_width * ((2.0 * f32::from(index) + 1.0) / count - 1.0);
            let place = hole.place + aside - direction * (half + inset);
            let travel = direction * (2.0 * half + inset + landing_radius);
            let height = terrain.ground_at(place);
            let rise = terrain.ground_at(place + travel) - height;
            let root = (hole.vertical_speed.powi(2) - 2.0 * gravity * rise).sqrt();
            let flight = (hole.vertical_speed + root) / gravity;
            let (kind, span, takeoff_radius) = (JumpKind::Pad, travel / flight, radius);
            let pad = JumpParams { kind, place, span, height, flight, ..*hole };
            pads.extend((flight > 0.0).then_some(JumpParams {
                takeoff_radius,
                landing_radius,
                ..pad
            }));
        }
    }
    pads
}

struct Runner<'a> {
    plan: &'a Plan,
    limits: &'a LimitRanges,
    is_kinematic: bool,
}

impl Runner<'_> {
    fn leap(&self, site: JumpParams, named: Option<&Jump>) -> Option<Leap> {
        let (plan, needed, is_pad) = (self.plan, site.span.length(), site.kind == JumpKind::Pad);
        let (dt, direction) = (plan.scene.dt, site.span.try_normalize()?);
        let (response, drag) = (RUN_UP_RESPONSE.max(dt), self.limits.drag);
        // Drag keeps the agent below the speed that it aims for, by this share.
        let shortfall = drag * response;
        let is_on_target = match is_pad {
            true => needed * (0.5 * dt + shortfall * site.flight) < 0.8 * site.landing_radius,
            false => shortfall < 0.04,
        };
        let speed = if is_pad { needed * (1.0 + 0.5 * dt / site.flight) } else { 1.05 * needed };
        let acceleration = self.limits.least_acceleration() - drag * speed;
        if site.flight == 0.0 || !is_on_target || (!self.is_kinematic && acceleration <= 0.0) {
            return None;
        }
        let gathering = if self.is_kinematic { 0.0 } else { speed * speed / acceleration };
        let run_up = |a: f32, b: f32| a * gathering + b * speed * response;
        let run_ups = [run_up(0.7, 5.0), run_up(0.65, 4.0), run_up(0.61, 2.8)];
        let run_ups = named.and_then(|jump| jump.run_up).map_or(run_ups, |given| [given; 3]);
        let lane = |sample| site.place - direction * run_ups[2] * share(sample);
        let speeds = (0..=SAMPLES).map(|sample| plan.terrain.speed_at(&plan.space, lane(sample)));
        let least_speed = SPEED_MARGIN * if is_pad { speed } else { needed };
        Some(Leap {
            site,
            landing: self.landing_of(&site, if is_pad { site.span } else { direction * speed })?,
            run_ups,
            is_named: named.is_some(),
            least_speed: least_speed / speeds.fold(f32::MAX, f32::min),
        })
    }

    /// Where the arc comes down; `None` if it meets the side of a platform first.
    fn landing_of(&self, site: &JumpParams, velocity: Vec3) -> Option<Vec3> {
        let (terrain, gravity) = (&self.plan.terrain, self.plan.scene.gravity);
        let lowest = terrain.platforms.iter().map(|it| it.height).fold(0.0, f32::min);
        let fall = site.vertical_speed.powi(2) + 2.0 * gravity * (site.height - lowest);
        let is_pad = site.kind == JumpKind::Pad;
        let longest =
            if is_pad { site.flight } else { (site.vertical_speed + fall.sqrt()) / gravity };
        let mut last_z = site.height;
        for time in (1..4 * SAMPLES).map(|sample| 0.25 * share(sample) * longest) {
            let z = site.height + (site.vertical_speed - 0.5 * gravity * time) * time;
            let place = site.place + velocity * time;
            let ground = terrain.ground_at(place);
            if ground > last_z + STEP_HEIGHT || (is_pad && ground > z + STEP_HEIGHT) {
                return None;
            } else if ground >= z && z < last_z && !is_pad {
                return Some(place);
            }
            last_z = z;
        }
        Some(site.place + velocity * longest)
    }
}

fn share(sample: u16) -> f32 {
    f32::from(sample) / f32::from(SAMPLES)
}

impl Routes {
    /// Links the leaps of a body whose run-up and flight are clear, in the order of their landings.
    pub(super) fn link_jumps(&self, plan: &Plan, body: u32) -> Vec<RouteJump> {
        let (kind, layout) = (self.kind_of(body), body as usize / self.kinds.len());
        let walls = plan.obstacles.after(plan.phases.layouts[layout]);
        let (mut jumps, mut starts, mut landings) = (Vec::new(), HashSet::new(), HashSet::new());
        for leap in &kind.leaps {
            let (place, direction) = (leap.site.place, leap.site.span.normalize());
            let Some(landing) = self.node_near(body, leap.landing, |node| !starts.contains(&node))
            else {
                continue;
            };
            let is_free =
                |node| node != landing && !starts.contains(&node) && !landings.contains(&node);
            let lane = leap.run_ups.into_iter().find_map(|run_up| {
                let start = place - direction * run_up;
                let is_open = self.is_lane_open(plan, &walls, leap, start, kind.radius);
                Some((run_up, self.node_near(body, start, is_free).filter(|_| is_open)?))
            });
            let Some((run_up, start)) = lane else { continue };
            let distance = run_up + place.distance(leap.landing);
            let distance = match leap.is_named {
                true => NAMED_SHARE * distance,
                false => distance + LINING_UP_SHARE * run_up,
            };
            // Lengths count steps on the fastest ground.
            let steps = distance * plan.scene.fastest_ground() / self.grid.cell_size;
            let length = (steps * STRAIGHT as f32).clamp(1.0, 1e9) as u32;
            jumps.push(RouteJump {
                link: JumpLink { start, landing, length },
                site: leap.site,
                run_up,
            });
            starts.insert(start);
            landings.insert(landing);
        }
        jumps.sort_by_key(|jump| jump.link.landing);
        jumps
    }

    /// Whether the body meets no wall from `start` to the landing, and its centre no ledge before
    /// the take-off.
    fn is_lane_open(
        &self,
        plan: &Plan,
        walls: &Obstacles,
        leap: &Leap,
        start: Vec3,
        radius: f32,
    ) -> bool {
        let [low, high] = [glam::IVec2::ZERO, self.grid.last].map(|node| self.grid.place(node));
        let is_on_lattice =
            |point: Vec3| point.distance(point.clamp(low, high)) < self.grid.cell_size;
        let (run, thin) = (leap.site.place - start, 0.01 * radius);
        is_on_lattice(start)
            && is_on_lattice(leap.landing)
            && (plan.terrain.ground_at(start) - leap.site.height).abs() <= STEP_HEIGHT
            && links::passes(walls, start, leap.landing - start, radius)
            && links::passes(
                &walls.with_ledges(),
                start,
                run.clamp_length_max((run.length() - 2.0 * thin).max(0.0)),
                thin,
            )
    }

    /// The nearest open node in sight of a point, of those that are `free`.
    fn node_near(&self, body: u32, point: Vec3, is_free: impl Fn(u32) -> bool) -> Option<u32> {
        let (Ways { grid, links, .. }, obstacles) = (self.ways(body), self.obstacles_of(body));
        let node = grid.entry_node(point, self.spacing(body) as i32, |node, offset| {
            links[grid.number(node) as usize] != 0
                && is_free(grid.number(node))
                && links::passes(obstacles, point, offset, 1e-3 * grid.cell_size)
        })?;
        Some(grid.number(node)).filter(|_| !obstacles.blocks(point, 0.0))
    }
}
