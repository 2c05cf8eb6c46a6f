// A body with no sideways motion and a least turning radius.
// `slot` holds how far it has yet to back off from a wall, signed like a speed, and the way to turn meanwhile.
#import motors/chassis

const CAR_ACTIONS = 1u;
// The share of its grip that it plans to use.
const CAUTION = 0.8;
// Having backed away from a place inside its turning circle, it leaves this many radii to spare.
const TO_SPARE = 0.15;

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

fn by_arcs(p: Car, asked: Request, speed: f32, slack: f32) -> Controls {
    let is_behind = abs(asked.angle) > PI - 0.5 * p.rear_arc;
    let spare = select(0.0, TO_SPARE, speed < 0.0 && !is_behind);
    let may_reverse = p.reverse_speed > 0.0;
    if may_reverse && depth_in_circle(asked.place, p.turning_radius * (1.0 + spare)) > select(0.5 * slack, 0.0, spare > 0.0) {
        // No turn reaches it from here: back away with the nose swinging to it.
        return Controls(-1.0, side_of(asked.place.y) * NO_PLACE);
    }
    let reach = select(5.0 * p.turning_radius, p.reverse_distance, is_given(p.reverse_distance));
    let reverses = is_behind && may_reverse;
    let backs_there = reverses && length(asked.place) < reach;
    let angle = select(asked.angle, asked.angle - side_of(asked.angle) * PI, backs_there);
    return Controls(select(1.0, -1.0, reverses), rotation_for(asked, angle));
}

// Tries five positions of the wheel in each gear, for a short way. The best leaves the least
// distance to cover plus arc to turn through.
fn by_actions(p: Car, asked: Request, speed: f32) -> Controls {
    let gap = min(length(asked.place) / p.turning_radius, 20.0);
    let goal = heading(asked.angle) * gap;
    let way = min(max(abs(speed) * world.dt / p.turning_radius, 0.05), 0.5 * gap);
    var best = Controls(1.0, 0.0);
    var least = FAR;
    for (var action = 0; action < select(5, 10, p.reverse_speed > 0.0); action++) {
        let gear = select(1.0, -1.0, action >= 5);
        let notch = f32(2 - action % 5);
        let lock = notch * abs(notch) / 4.0;
        let rest = in_frame(goal - heading(0.5 * lock * way) * gear * way, lock * way);
        let cost = length(rest) + abs(bearing(rest)) + select(0.0, way, gear * speed < 0.0);
        // Of two that are as good but for rounding, the first stands.
        if cost < least - 1e-3 * way {
            least = cost;
            best = Controls(gear, lock * max(abs(speed), 1e-3) / p.turning_radius);
        }
    }
    return Controls(best.gear, mix(best.rotation, asked.rotation, asked.say));
}

fn car(me: Me, p: Car, wish: Steering, turning: bool) -> Drive {
    let asked = request_of(me, p.intent_field, wish, turning);
    let chassis = Chassis(true, -p.reverse_speed * me.max_speed, 0.0, p.turning_radius, p.memory_field, me.max_rotation, false, 0.0, 0.0);
    let speed = dot(me.velocity, heading(me.orientation));
    let slack = max(0.5 * me.radius, 0.02 * p.turning_radius);
    if length(asked.place) < slack {
        // As good as there. Shunting would gain next to nothing.
        return paced(me, chassis, asked, vec2f(asked.velocity.x, 0.0), 0.0);
    }

    var controls: Controls;
    let backing = recall(me, p.memory_field);
    if backing.x != 0.0 && p.reverse_speed > 0.0 {
        let gear = side_of(backing.x);
        remember(me, p.memory_field, vec4f(gear * max(abs(backing.x) - abs(speed) * world.dt, 0.0), backing.yzw));
        controls = Controls(gear, select(backing.y, side_of(asked.angle), abs(asked.angle) > 0.5) * NO_PLACE);
    } else if p.reverse_speed == 0.0 && is_out_of_reach(asked.place, p.turning_radius, 0.5 * slack) {
        controls = Controls(1.0, 0.0);
    } else if p.mode == CAR_ACTIONS {
        controls = by_actions(p, asked, speed);
    } else {
        controls = by_arcs(p, asked, speed, slack);
    }

    // Outside the front arc it slows for its tightest turn; inside, for the arc through the place.
    let off_course = select(PI - abs(asked.angle), abs(asked.angle), controls.gear > 0.0);
    let bend = max(select(0.0, CAUTION * radius_through(asked.place), off_course <= 0.5 * p.front_arc), p.turning_radius);
    let cornering = min(sqrt(me.max_acceleration * bend), me.max_rotation * bend);
    return paced(me, chassis, asked, vec2f(controls.gear * min(length(asked.velocity.xy), cornering), 0.0), controls.rotation);
}
