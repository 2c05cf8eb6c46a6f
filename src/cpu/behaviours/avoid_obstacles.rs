//! The memory field's xyz is the direction out of a corner, scaled by the seconds left for that
//! turn. Its w is how far the fan is spread, from 0 to 1.

use super::*;
use crate::scene::{AvoidObstacles, Model, Probe};

const WHISKER_LENGTH: f32 = 0.6;
/// Seconds from closed to spread, and back.
const FAN_OPENING: f32 = 0.25;
const FAN_CLOSING: f32 = 2.0;

/// What a probe found.
struct ProbeHit {
    /// From the agent to where its body would touch the obstacle.
    offset: Vec3,
    normal: Vec3,
}

/// `body` is the sweep of the agent's own volume.
fn probe_with_rays(me: &Me, p: &AvoidObstacles, body: Ray, angle: f32) -> Option<ProbeHit> {
    let left = level_left_of(body.direction);
    let up = body.direction.cross(left);
    let rays = match p.probe {
        Probe::Swept | Probe::Ray => 1,
        _ if me.plan.space.volume => 5,
        _ => 3,
    };
    let (mut probe_hit, mut nearest) = (None, f32::MAX);
    for side in [None, Some(left), Some(-left), Some(up), Some(-up)].into_iter().take(rays) {
        let (mut ray, mut shift) = (body, Vec3::ZERO);
        if p.probe != Probe::Swept {
            (ray.radius, ray.length) = (0.0, body.length + body.radius);
        }
        match side {
            Some(side) if p.probe == Probe::Parallel => shift = side * body.radius,
            Some(side) => {
                ray.direction = body.direction * angle.cos() + side * angle.sin();
                ray.length *= if p.probe == Probe::Whiskers { WHISKER_LENGTH } else { 1.0 };
            }
            None => {}
        }
        ray.start += shift;
        let hit = me.probe(ray);
        // Rays that meet a wall squarely tie, and rounding must not choose among them.
        if let Some(normal) = hit.normal.filter(|_| hit.distance < nearest) {
            nearest = hit.distance - 1e-3 * body.length;
            let offset = shift + ray.direction * hit.distance + normal * (body.radius - ray.radius);
            probe_hit = Some(ProbeHit { offset, normal });
        }
    }
    probe_hit
}

fn probe_with_points(me: &Me, body: Ray) -> Option<ProbeHit> {
    [1.0, 2.0, 3.0].into_iter().find_map(|third| {
        let offset = body.direction * body.length * third / 3.0;
        let point = body.start + offset;
        let surface = me.plan.obstacles.nearest(point, body.radius, &me.search_budget);
        me.trace(move |trace| {
            let touch = surface.map(|it| (point - it.normal * it.distance, it.normal));
            trace.probe(point, point, body.radius, touch)
        });
        let surface = surface?;
        // A point past the middle of an obstacle must not pull the agent on through it.
        let normal =
            surface.normal - 2.0 * body.direction * surface.normal.dot(body.direction).max(0.0);
        Some(ProbeHit { offset: offset + normal * (body.radius - surface.distance), normal })
    })
}

/// The direction out of a corner, if the body would be wedged where it first touches.
fn out_of_corner(me: &Me, body: Ray) -> Option<Vec3> {
    let hit = me.cast_ray(body);
    let (start, first) = (body.start + body.direction * hit.distance, hit.normal?);
    let direction = lateral_direction(body.direction, first, level_left_of(-first));
    let second = me.cast_ray(Ray { start, direction, length: body.radius, ..body }).normal?;
    (first.dot(second) < -0.1).then(|| unit(first + second - 0.1 * body.direction))
}

pub(super) fn avoid_obstacles(me: &Me, p: &AvoidObstacles) -> Steering {
    let stored = if p.turns_out_of_corners() { me.recall(p.memory_field) } else { Vec4::ZERO };
    // Finish the turn, or the agent would stop in the corner once its probe hits nothing.
    let (way_out, time_left) =
        (unit(stored.truncate()), stored.truncate().length() - me.steering_dt());
    if time_left > 0.0 && me.velocity.dot(way_out) < 0.7 * me.max_speed {
        me.remember(p.memory_field, (way_out * time_left).extend(stored.w));
        return me.head_along(way_out, Model::Velocity, p.time_to_target);
    }

    let ahead = unit(me.velocity);
    let min_length = p.min_length.unwrap_or(2.0 * me.radius);
    let reach = (me.velocity.length() * me.look_ahead_time(p.look_ahead)).max(min_length);
    let radius = me.radius + p.margin.unwrap_or(0.25 * me.radius);
    let body = Ray { start: me.position, direction: ahead, length: reach, radius, strict: false };
    let probe_hit = match p.probe {
        _ if !me.is_moving(me.velocity) => None,
        Probe::Point => probe_with_points(me, body),
        Probe::Fan => probe_with_rays(me, p, body, p.angle * (0.2 + 0.8 * stored.w)),
        _ => probe_with_rays(me, p, body, p.angle),
    };
    if p.turns_out_of_corners() {
        let way_out = probe_hit.as_ref().and_then(|_| out_of_corner(me, body)).unwrap_or_default();
        let opening =
            me.steering_dt() / if probe_hit.is_some() { FAN_OPENING } else { -FAN_CLOSING };
        let turn = way_out * 2.0 * me.look_ahead_time(None);
        me.remember(p.memory_field, turn.extend((stored.w + opening).clamp(0.0, 1.0)));
    }
    let Some(ProbeHit { offset, normal }) = probe_hit else { return Steering::NONE };

    // In a head-on hit the normal alone would only brake, so add a sideways part.
    let squareness = (-normal.dot(ahead) - 0.8).max(0.0) * 5.0;
    let aside = lateral_direction(normal, ahead, level_left_of(ahead)) * 0.5 * squareness;
    let stand_off = p.distance.unwrap_or(0.5 * reach);
    me.head_along(offset + (normal + aside) * stand_off, Model::Velocity, p.time_to_target)
}
