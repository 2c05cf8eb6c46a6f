// The memory field's xyz is the direction out of a corner, scaled by the seconds left for that
// turn. Its w is how far the fan is spread, from 0 to 1.
#import shared/swerve obstacles/cast

const PROBE_SWEPT = 0u;
const PROBE_RAY = 1u;
const PROBE_WHISKERS = 2u;
const PROBE_PARALLEL = 3u;
const PROBE_FAN = 4u;
const PROBE_POINT = 5u;

const WHISKER_LENGTH = 0.6;
// Seconds from closed to spread, and back.
const FAN_OPENING = 0.25;
const FAN_CLOSING = 2.0;

struct AvoidObstacles {
    probe: u32,
    look_ahead: f32,
    min_length: f32,
    margin: f32,
    distance: f32,
    angle: f32,
    time_to_target: f32,
    memory_field: u32,
}

// What a probe found. The normal is zero if it found nothing.
struct ProbeHit {
    // From the agent to where its body would touch the obstacle.
    offset: vec3f,
    normal: vec3f,
}

// `body` is the sweep of the agent's own volume.
fn probe_with_rays(p: AvoidObstacles, body: Ray, angle: f32) -> ProbeHit {
    let left = level_left_of(body.direction);
    let rays = select(select(3u, 5u, VOLUME), 1u, p.probe <= PROBE_RAY);
    var probe_hit: ProbeHit;
    var nearest = FAR;
    for (var which = 0u; which < rays; which++) {
        var ray = body;
        if p.probe != PROBE_SWEPT {
            ray.radius = 0.0;
            ray.length += body.radius;
        }
        var shift = vec3f();
        if which > 0u {
            let side = select(left, cross(body.direction, left), which > 2u) * select(-1.0, 1.0, which % 2u == 1u);
            if p.probe == PROBE_PARALLEL {
                shift = side * body.radius;
            } else {
                let splay = heading(angle);
                ray.direction = body.direction * splay.x + side * splay.y;
                ray.length *= select(1.0, WHISKER_LENGTH, p.probe == PROBE_WHISKERS);
            }
        }
        ray.start += shift;
        let hit = cast_ray(ray);
        // Rays that meet a wall squarely tie, and rounding must not choose among them.
        if !is_zero(hit.normal) && hit.distance < nearest {
            nearest = hit.distance - 1e-3 * body.length;
            let center = shift + ray.direction * hit.distance + hit.normal * (body.radius - ray.radius);
            probe_hit = ProbeHit(center, hit.normal);
        }
    }
    return probe_hit;
}

fn probe_with_points(body: Ray) -> ProbeHit {
    for (var third = 1; third <= 3; third++) {
        let offset = body.direction * body.length * f32(third) / 3.0;
        let surface = nearest_surface(body.start + offset, body.radius);
        if !is_zero(surface.normal) {
            // A point past the middle of an obstacle must not pull the agent on through it.
            let normal = surface.normal - 2.0 * body.direction * max(dot(surface.normal, body.direction), 0.0);
            return ProbeHit(offset + normal * (body.radius - surface.distance), normal);
        }
    }
    return ProbeHit();
}

// The direction out of a corner, if the body would be wedged where it first touches; otherwise
// zero.
fn out_of_corner(body: Ray) -> vec3f {
    let first = cast_ray(body);
    if is_zero(first.normal) {
        return vec3f();
    }
    let along = lateral_direction(body.direction, first.normal, level_left_of(-first.normal));
    let second = cast_ray(Ray(body.start + body.direction * first.distance, along, body.radius, body.radius, false));
    let is_wedged = dot(first.normal, second.normal) < -0.1;
    return select(vec3f(), unit(first.normal + second.normal - 0.1 * body.direction), is_wedged);
}

fn avoid_obstacles(me: Me, p: AvoidObstacles) -> Steering {
    let turns_out_of_corners = p.probe == PROBE_SWEPT || p.probe == PROBE_FAN;
    var stored = vec4f();
    if turns_out_of_corners {
        stored = recall(me, p.memory_field);
    }
    // Finish the turn, or the agent would stop in the corner once its probe hits nothing.
    let time_left = length(stored.xyz) - steering_dt();
    if time_left > 0.0 && dot(me.velocity, unit(stored.xyz)) < 0.7 * me.max_speed {
        remember(me, p.memory_field, vec4f(unit(stored.xyz) * time_left, stored.w));
        return head_along(me, stored.xyz, MODEL_VELOCITY, p.time_to_target);
    }

    let ahead = unit(me.velocity);
    let min_length = select(2.0 * me.radius, p.min_length, is_given(p.min_length));
    let reach = max(length(me.velocity) * look_ahead_time(me, p.look_ahead), min_length);
    let radius = me.radius + select(0.25 * me.radius, p.margin, is_given(p.margin));
    let body = Ray(me.position, ahead, reach, radius, false);
    var probe_hit: ProbeHit;
    if is_moving(me, me.velocity) {
        if p.probe == PROBE_POINT {
            probe_hit = probe_with_points(body);
        } else {
            probe_hit = probe_with_rays(p, body, p.angle * select(1.0, 0.2 + 0.8 * stored.w, p.probe == PROBE_FAN));
        }
    }
    if turns_out_of_corners {
        var turn = vec3f();
        if !is_zero(probe_hit.normal) {
            turn = out_of_corner(body) * 2.0 * look_ahead_time(me, -FAR);
        }
        let opening = steering_dt() / select(FAN_OPENING, -FAN_CLOSING, is_zero(probe_hit.normal));
        remember(me, p.memory_field, vec4f(turn, saturate(stored.w + opening)));
    }
    if is_zero(probe_hit.normal) {
        return Steering();
    }

    // In a head-on hit the normal alone would only brake, so add a sideways part.
    let squareness = max(-dot(probe_hit.normal, ahead) - 0.8, 0.0) * 5.0;
    let aside = lateral_direction(probe_hit.normal, ahead, level_left_of(ahead)) * 0.5 * squareness;
    let stand_off = select(0.5 * reach, p.distance, is_given(p.distance));
    return head_along(me, probe_hit.offset + (probe_hit.normal + aside) * stand_off, MODEL_VELOCITY, p.time_to_target);
}
