// The memory field holds the stage of the jump: lining up, running or jumped. For a hole it holds
// the course on which the agent gave up, until it has backed away.
#import shared/approach shared/height

const JUMP_PAD = 1u;
const JUMP_HOLE = 2u;

const LINING_UP = 0.0;
const RUNNING = 1.0;
const JUMPED = 2.0;

struct JumpParams {
    kind: u32,
    place: vec3f,
    span: vec3f,
    vertical_speed: f32,
    height: f32,
    flight: f32,
    takeoff_radius: f32,
    landing_radius: f32,
}

struct Jump {
    run_up: f32,
    repeat: bool,
    time_to_target: f32,
    site: JumpParams,
    memory_field: u32,
}

fn take_off(me: Me, p: Jump, height: Height) {
    set_height(me, Height(height.z, p.site.vertical_speed, height.ground, true));
    raise(EVENT_JUMP, me.id, me.position + UP * height.z);
}

// The distance needed to reach a speed and settle at it.
fn run_up_length(me: Me, p: Jump, speed: f32) -> f32 {
    let speed_up_length = select(0.7 * speed * speed / max(me.max_acceleration, 1e-9), 0.0, me.kinematic);
    return select(speed_up_length + 5.0 * speed * response_time(p.time_to_target), p.run_up, is_given(p.run_up));
}

fn cross_hole(me: Me, p: Jump, height: Height) -> Steering {
    let refused_course = recall(me, p.memory_field).xyz;
    remember(me, p.memory_field, vec4f());
    let course = unit_or(refused_course, select(me.forward, unit(me.velocity), is_moving(me, me.velocity)));
    let per_length = 1.0 / select(course.xy, vec2f(1e-9), abs(course.xy) < vec2f(1e-9));
    let to_middle = offset_between(me.position, p.site.place).xy * per_length;
    let half = p.site.span.xy * abs(per_length);
    let entry = max(to_middle.x - half.x, to_middle.y - half.y);
    let exit = min(to_middle.x + half.x, to_middle.y + half.y);
    if entry < 0.0 || entry > exit || entry > run_up_length(me, p, me.max_speed) {
        return Steering();
    }
    let speed = length(me.velocity);
    let stride = 1.5 * me.max_speed * world.dt;
    let at_the_edge = entry <= stride;
    if at_the_edge && is_zero(refused_course) && speed * p.site.flight > exit {
        take_off(me, p, height);
        return Steering();
    }
    let speed_at_edge = sqrt(speed * speed + me.max_acceleration * entry);
    if is_zero(refused_course) && !at_the_edge && min(speed_at_edge, me.max_speed) * p.site.flight > exit - entry + 1.5 * stride {
        return reach_velocity(me, course * me.max_speed, p.time_to_target);
    }
    remember(me, p.memory_field, vec4f(course, 0.0));
    return reach_velocity(me, -0.2 * course * me.max_speed, p.time_to_target);
}

fn jump(me: Me, p: Jump) -> Steering {
    let height = height_of(me);
    if height.airborne {
        return Steering();
    }
    if p.site.kind == JUMP_HOLE {
        return cross_hole(me, p, height);
    }
    let needed = length(p.site.span);
    if p.site.flight == 0.0 || needed > me.max_speed || abs(height.z - p.site.height) > STEP_HEIGHT {
        return Steering();
    }
    let direction = unit(p.site.span);
    let left = vec3f(-direction.y, direction.x, 0.0);
    let offset = offset_between(me.position, p.site.place);
    let ahead = dot(offset, direction);
    let aside = dot(offset, left);
    let speed = select(min(1.05 * needed, me.max_speed), needed, p.site.kind == JUMP_PAD);
    let run_up = run_up_length(me, p, speed);

    var stage = recall(me, p.memory_field).x;
    if stage == JUMPED && !(p.repeat && ahead > p.site.takeoff_radius) {
        return Steering();
    }
    let in_the_lane = abs(aside) < 0.1 * run_up + 0.3 * (ahead - 0.9 * run_up) && ahead > 0.9 * run_up;
    if stage != RUNNING {
        stage = select(LINING_UP, RUNNING, in_the_lane);
    }

    // The agent can jump only in the step in which it passes the take-off point.
    let closing = dot(me.velocity, direction);
    if stage == RUNNING && ahead <= closing * world.dt {
        let miss = length(me.velocity * p.site.flight - offset - p.site.span * p.site.flight);
        let on_course = closing >= 0.999 * needed && abs(dot(me.velocity, left)) < 0.1 * closing;
        let slack = needed * world.dt;
        let ready = select(on_course, miss < 0.8 * p.site.landing_radius, p.site.kind == JUMP_PAD);
        stage = select(LINING_UP, JUMPED, ready && length(offset) < p.site.takeoff_radius + slack);
    }
    remember(me, p.memory_field, vec4f(stage, 0.0, 0.0, 0.0));
    let approach = Approach(0.0, -FAR, p.time_to_target);
    if stage == JUMPED {
        take_off(me, p, height);
        return Steering();
    }
    if stage == LINING_UP {
        return arrive_at(me, offset - direction * run_up, vec3f(), approach);
    }
    let drift = dot(me.velocity, left) * sign(aside);
    let sideways = sign(aside) * approach_speed(abs(aside), drift, 0.5 * speed, 0.5 * me.max_acceleration, approach);
    // Take-off is up to a step short of the point, so a jump to a pad needs a little more speed.
    var run_speed = speed;
    if p.site.kind == JUMP_PAD {
        run_speed += min(0.5 * needed * world.dt / p.site.flight, me.max_speed - speed);
    }
    return reach_velocity(me, limited(direction * run_speed + left * sideways, me.max_speed), p.time_to_target);
}
