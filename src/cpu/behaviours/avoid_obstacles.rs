//! The slot holds the way out of a corner, as long as the seconds left for that turn, and then how
//! far the fan is spread, from 0 to 1.

use super::*;
use crate::scene::{AvoidObstacles, Model, Probe};

const WHISKER_LENGTH: f32 = 0.6;
/// Seconds from closed to spread, and back.
const FAN_OPENING: f32 = 0.25;
const FAN_CLOSING: f32 = 2.0;

/// What a probe found.
struct ProbeHit {
    /// Where the body would be on touching it.
    offset: Vec3,
    normal: Vec3,
}

/// `body` is the sweep of the agent's own volume.
fn feel_with_rays(me: &Me, p: &AvoidObstacles, body: Ray, angle: f32) -> Option<ProbeHit> {
    let left = level_left_of(body.direction);
    let up = body.direction.cross(left);
    let rays = match p.probe {
        Probe::Swept | Probe::Ray => 1,
        _ if me.plan.space.volume => 5,
        _ => 3,
    };
    let (mut felt, mut nearest) = (None, f32::MAX);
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
            felt = Some(ProbeHit { offset, normal });
        }
    }
    felt
}

fn feel_with_points(me: &Me, body: Ray) -> Option<ProbeHit> {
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

/// The way out, if the body would be wedged where it first touches.
fn out_of_corner(me: &Me, body: Ray) -> Option<Vec3> {
    let hit = me.cast_ray(body);
    let (start, first) = (body.start + body.direction * hit.distance, hit.normal?);
    let direction = leaning(body.direction, first, level_left_of(-first));
    let second = me.cast_ray(Ray { start, direction, length: body.radius, ..body }).normal?;
    (first.dot(second) < -0.1).then(|| unit(first + second - 0.1 * body.direction))
}

pub(super) fn avoid_obstacles(me: &Me, p: &AvoidObstacles) -> Steering {
    let kept = if p.turns_out_of_corners() { me.recall(p.memory_field) } else { Vec4::ZERO };
    // Without seeing the turn through, it would stop in the corner with nothing ahead.
    let (way_out, time_left) = (unit(kept.truncate()), kept.truncate().length() - me.dt);
    if time_left > 0.0 && me.velocity.dot(way_out) < 0.7 * me.max_speed {
        me.remember(p.memory_field, (way_out * time_left).extend(kept.w));
        return me.head_along(way_out, Model::Velocity, p.time_to_target);
    }

    let ahead = unit(me.velocity);
    let least = p.min_length.unwrap_or(2.0 * me.radius);
    let reach = (me.velocity.length() * me.foresight(p.look_ahead)).max(least);
    let radius = me.radius + p.margin.unwrap_or(0.25 * me.radius);
    let body = Ray { start: me.position, direction: ahead, length: reach, radius, strict: false };
    let felt = match p.probe {
        _ if !me.is_moving(me.velocity) => None,
        Probe::Point => feel_with_points(me, body),
        Probe::Fan => feel_with_rays(me, p, body, p.angle * (0.2 + 0.8 * kept.w)),
        _ => feel_with_rays(me, p, body, p.angle),
    };
    if p.turns_out_of_corners() {
        let way_out = felt.as_ref().and_then(|_| out_of_corner(me, body)).unwrap_or_default();
        let opening = me.dt / if felt.is_some() { FAN_OPENING } else { -FAN_CLOSING };
        let turn = way_out * 2.0 * me.foresight(None);
        me.remember(p.memory_field, turn.extend((kept.w + opening).clamp(0.0, 1.0)));
    }
    let Some(ProbeHit { offset, normal }) = felt else { return Steering::NONE };

    // Met squarely, the normal alone would only brake.
    let squareness = (-normal.dot(ahead) - 0.8).max(0.0) * 5.0;
    let aside = leaning(normal, ahead, level_left_of(ahead)) * 0.5 * squareness;
    let out = p.distance.unwrap_or(0.5 * reach);
    me.head_along(offset + (normal + aside) * out, Model::Velocity, p.time_to_target)
}
