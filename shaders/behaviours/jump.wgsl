// The memory field holds the stage of the jump: lining up, running or jumped. For a hole it holds
// the course on which the agent gave up, until it has backed away.
#import shared/run_up

struct Jump {
    run_up: f32,
    repeat: bool,
    time_to_target: f32,
    site: JumpParams,
    memory_field: u32,
    // Whether a `navigate` beside it decides when to jump.
    is_left_to_route: bool,
}

// The distance needed to reach a speed and settle at it.
fn run_up_length(me: Me, p: Jump, speed: f32) -> f32 {
    let speed_up_length = select(0.7 * speed * speed / max(me.max_acceleration, 1e-9), 0.0, me.kinematic);
    return select(speed_up_length + 5.0 * speed * response_time(p.time_to_target), p.run_up, is_given(p.run_up));
}

fn cross_hole(me: Me, p: Jump) -> Steering {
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
        take_off(me, p.site);
        return Steering();
    }
    let speed_at_edge = sqrt(speed * speed + me.max_acceleration * entry);
    if is_zero(refused_course) && !at_the_edge && min(speed_at_edge, me.max_speed) * p.site.flight > exit - entry + 1.5 * stride {
        keep_running(me, 0u);
        return reach_velocity(me, course * me.max_speed, p.time_to_target);
    }
    remember(me, p.memory_field, vec4f(course, 0.0));
    return reach_velocity(me, -0.2 * course * me.max_speed, p.time_to_target);
}

fn jump(me: Me, p: Jump) -> Steering {
    let height = height_of(me);
    if height.airborne || p.is_left_to_route {
        return Steering();
    }
    if p.site.kind == JUMP_HOLE {
        return cross_hole(me, p);
    }
    let needed = length(p.site.span);
    if p.site.flight == 0.0 || needed > me.max_speed || abs(height.z - p.site.height) > STEP_HEIGHT {
        return Steering();
    }
    let stage = recall(me, p.memory_field).x;
    let ahead = dot(offset_between(me.position, p.site.place), unit(p.site.span));
    if stage == JUMPED && !(p.repeat && ahead > p.site.takeoff_radius) {
        return Steering();
    }
    let next = run_up_to(me, p.site, run_up_length(me, p, run_up_speed(me, p.site)), p.time_to_target, stage);
    remember(me, p.memory_field, vec4f(next.stage, 0.0, 0.0, 0.0));
    if next.stage == RUNNING {
        keep_running(me, 0u);
    }
    return next.steering;
}
