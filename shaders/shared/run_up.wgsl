// Lining up for a pad or a point, running up to it and taking off.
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

struct RunUp {
    stage: f32,
    steering: Steering,
}

fn take_off(me: Me, site: JumpParams) {
    let height = height_of(me);
    set_height(me, Height(height.z, site.vertical_speed, height.ground, true));
    raise(EVENT_JUMP, me.id, me.position + UP * height.z);
}

// Tells the integrate stage not to hold the agent back from the edge in this step. `jump` is one
// more than the number of a route's jump, or 0; it is kept for as long as the agent runs.
fn keep_running(me: Me, jump: u32) {
    if HAS_RUN_UP {
        remember(me, RUN_UP_FIELD, vec4f(f32(jump), 1.0, 0.0, 0.0));
    }
}

fn run_up_speed(me: Me, site: JumpParams) -> f32 {
    return select(min(1.05 * length(site.span), me.max_speed), length(site.span), site.kind == JUMP_PAD);
}

fn run_up_to(me: Me, site: JumpParams, run_up: f32, time_to_target: f32, last_stage: f32) -> RunUp {
    let needed = length(site.span);
    let speed = run_up_speed(me, site);
    let direction = unit(site.span);
    let left = vec3f(-direction.y, direction.x, 0.0);
    let offset = offset_between(me.position, site.place);
    let ahead = dot(offset, direction);
    let aside = dot(offset, left);
    var stage = last_stage;
    let in_the_lane = abs(aside) < 0.1 * run_up + 0.3 * (ahead - 0.9 * run_up) && ahead > 0.9 * run_up;
    if stage != RUNNING {
        stage = select(LINING_UP, RUNNING, in_the_lane);
    }

    // The agent can jump only in the step in which it passes the take-off point.
    let closing = dot(me.velocity, direction);
    if stage == RUNNING && ahead <= closing * world.dt {
        let miss = length(me.velocity * site.flight - offset - site.span * site.flight);
        let on_course = closing >= 0.999 * needed && abs(dot(me.velocity, left)) < 0.1 * closing;
        let slack = needed * world.dt;
        let ready = select(on_course, miss < 0.8 * site.landing_radius, site.kind == JUMP_PAD);
        stage = select(LINING_UP, JUMPED, ready && length(offset) < site.takeoff_radius + slack);
    }
    let approach = Approach(0.0, -FAR, time_to_target);
    if stage == JUMPED {
        take_off(me, site);
        return RunUp(stage, Steering());
    }
    if stage == LINING_UP {
        return RunUp(stage, arrive_at(me, offset - direction * run_up, vec3f(), approach));
    }
    let drift = dot(me.velocity, left) * sign(aside);
    let sideways = sign(aside) * approach_speed(abs(aside), drift, 0.5 * speed, 0.5 * me.max_acceleration, approach);
    // Take-off is up to a step short of the point, so a jump to a pad needs a little more speed.
    var run_speed = speed;
    if site.kind == JUMP_PAD {
        run_speed += min(0.5 * needed * world.dt / site.flight, me.max_speed - speed);
    }
    return RunUp(stage, reach_velocity(me, limited(direction * run_speed + left * sideways, me.max_speed), time_to_target));
}
