// A body with no sideways motion and a least turning radius. The memory field's x is the distance
// still to back off from a wall, signed like a speed, and its y is the side to turn to meanwhile.
#import motors/chassis

const CAR_ACTIONS = 1u;
// The car picks its speed for this share of the radius of the arc ahead, to keep grip in reserve.
const CORNERING_RADIUS_SHARE = 0.8;
// The car backs away from a place inside its turning circle until the place is this many turning
// radii outside.
const REVERSE_MARGIN = 0.15;

struct Car {
    turning_radius: f32,
    mode: u32,
    front_arc: f32,
    rear_arc: f32,
    reverse_speed: f32,
    reverse_distance: f32,
    intent_field: u32,
    memory_field: u32,
}

// 1 for forward or -1 for reverse, and the rotation.
struct Controls {
    gear: f32,
    rotation: f32,
}

fn by_arcs(p: Car, request: Request, speed: f32, slack: f32) -> Controls {
    let is_behind = abs(request.angle) > PI - 0.5 * p.rear_arc;
    let margin = select(0.0, REVERSE_MARGIN, speed < 0.0 && !is_behind);
    let may_reverse = p.reverse_speed > 0.0;
    if may_reverse && depth_in_circle(request.place, p.turning_radius * (1.0 + margin)) > select(0.5 * slack, 0.0, margin > 0.0) {
        // The place is inside the turning circle: reverse, with the nose swinging toward the place.
        return Controls(-1.0, side_of(request.place.y) * NO_PLACE);
    }
    let reach = select(5.0 * p.turning_radius, p.reverse_distance, is_given(p.reverse_distance));
    let reverses = is_behind && may_reverse;
    let backs_there = reverses && length(request.place) < reach;
    let angle = select(request.angle, request.angle - side_of(request.angle) * PI, backs_there);
    return Controls(select(1.0, -1.0, reverses), rotation_for(request, angle));
}

// Tries five positions of the wheel in each gear, over a short arc. The best leaves the least
// distance to cover plus arc to turn through.
fn by_actions(p: Car, request: Request, speed: f32) -> Controls {
    let gap = min(length(request.place) / p.turning_radius, 20.0);
    let goal = heading(request.angle) * gap;
    let arc_length = min(max(abs(speed) * world.dt / p.turning_radius, 0.05), 0.5 * gap);
    var best = Controls(1.0, 0.0);
    var least = FAR;
    for (var action = 0; action < select(5, 10, p.reverse_speed > 0.0); action++) {
        let gear = select(1.0, -1.0, action >= 5);
        let wheel_position = f32(2 - action % 5);
        let curvature = wheel_position * abs(wheel_position) / 4.0;
        let remaining = in_frame(goal - heading(0.5 * curvature * arc_length) * gear * arc_length, curvature * arc_length);
        let cost = length(remaining) + abs(bearing(remaining)) + select(0.0, arc_length, gear * speed < 0.0);
        // Where two costs differ only by rounding, the first action wins.
        if cost < least - 1e-3 * arc_length {
            least = cost;
            best = Controls(gear, curvature * max(abs(speed), 1e-3) / p.turning_radius);
        }
    }
    return Controls(best.gear, mix(best.rotation, request.rotation, request.angular_share));
}

fn car(me: Me, p: Car, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let chassis = Chassis(true, -p.reverse_speed * me.max_speed, 0.0, p.turning_radius, p.memory_field, me.max_rotation, false, 0.0, 0.0);
    let speed = dot(me.velocity, heading(me.orientation));
    let slack = max(0.5 * me.radius, 0.02 * p.turning_radius);
    if length(request.place) < slack {
        // The place is so near that manoeuvring would gain next to nothing.
        return drive_toward(me, chassis, request, vec2f(request.velocity.x, 0.0), 0.0);
    }

    var controls: Controls;
    let backing = recall(me, p.memory_field);
    if backing.x != 0.0 && p.reverse_speed > 0.0 {
        let gear = side_of(backing.x);
        remember(me, p.memory_field, vec4f(gear * max(abs(backing.x) - abs(speed) * world.dt, 0.0), backing.yzw));
        controls = Controls(gear, select(backing.y, side_of(request.angle), abs(request.angle) > 0.5) * NO_PLACE);
    } else if p.reverse_speed == 0.0 && is_out_of_reach(request.place, p.turning_radius, 0.5 * slack) {
        controls = Controls(1.0, 0.0);
    } else if p.mode == CAR_ACTIONS {
        controls = by_actions(p, request, speed);
    } else {
        controls = by_arcs(p, request, speed, slack);
    }

    // With the course outside the front arc, the car slows for its tightest turn. Otherwise it
    // slows for the arc through the place.
    let off_course = select(PI - abs(request.angle), abs(request.angle), controls.gear > 0.0);
    let path_radius = max(select(0.0, CORNERING_RADIUS_SHARE * radius_through(request.place), off_course <= 0.5 * p.front_arc), p.turning_radius);
    let cornering_speed = min(sqrt(me.max_acceleration * path_radius), me.max_rotation * path_radius);
    return drive_toward(me, chassis, request, vec2f(controls.gear * min(length(request.velocity.xy), cornering_speed), 0.0), controls.rotation);
}
