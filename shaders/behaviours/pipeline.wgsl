// Generated code calls the targeters and decomposers, then checks one course after another against
// the constraints. The memory field's xyz is the axis of the detour round an obstacle, and its w is
// 1 in a deadlock.
#import pipeline/course shared/approach shared/arrival

// How far detours may turn before the other side is tried: in total, and after the first detour
// round an agent.
const MAX_DETOUR_TURN = 1.5 * PI;
const MAX_DETOUR_TURN_FOR_AGENTS = 0.6 * PI;
// With a velocity and no position, the course is this many seconds long.
const VELOCITY_GOAL_SECONDS = 1e3;
// The share of its greatest speed at which a member in a deadlock goes on toward its slot.
const CREEP_SPEED_SHARE = 0.25;

struct Pipeline {
    constraint_steps: u32,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
    turning_radius: f32,
    memory_field: u32,
}

fn direct_offset(goal: PipelineGoal) -> vec3f {
    return select(goal.velocity * VELOCITY_GOAL_SECONDS, goal.offset, goal.has_position);
}

fn first_attempt(me: Me, p: Pipeline, goal: PipelineGoal) -> Attempt {
    var attempt: Attempt;
    attempt.offset = direct_offset(goal);
    attempt.speed = select(length(goal.velocity), me.max_speed, goal.has_position);
    attempt.is_clear = attempt.speed < 1e-6 || length(attempt.offset) <= p.target_radius;
    attempt.kept_axis = recall(me, p.memory_field).xyz;
    attempt.max_turn = MAX_DETOUR_TURN;
    return attempt;
}

fn next_attempt(p: Pipeline, goal: PipelineGoal, last: Attempt, detour: Detour) -> Attempt {
    var attempt = last;
    attempt.steps++;
    attempt.is_clear = !detour.needed;
    if attempt.is_clear {
        return attempt;
    }
    if !detour.is_for_obstacle {
        attempt.max_turn = min(attempt.max_turn, attempt.turned + MAX_DETOUR_TURN_FOR_AGENTS);
    }
    attempt.met_obstacle |= detour.is_for_obstacle;
    attempt.offset = detour.offset;
    attempt.axis = detour.axis;
    attempt.turned += detour.turn;
    if attempt.turned > attempt.max_turn {
        attempt.steps = select(attempt.steps, p.constraint_steps, attempt.is_second_side);
        attempt.is_second_side = true;
        attempt.offset = direct_offset(goal);
        attempt.axis = -detour.axis;
        attempt.turned = 0.0;
    }
    return attempt;
}

// Raises the events, and keeps what the next step needs.
fn finish_pipeline(me: Me, p: Pipeline, goal: PipelineGoal, attempt: Attempt) {
    if goal.has_position && !goal.is_waypoint && is_zero(goal.position_target.velocity) {
        record_destination(me, goal.offset, p.target_radius);
    } else if goal.has_position && is_zero(goal.position_target.velocity) {
        record_final_destination(me, goal.position_target.offset);
    }
    if !attempt.is_clear && recall(me, p.memory_field).w == 0.0 {
        raise(EVENT_DEADLOCK, me.id, me.position);
    }
    let axis = select(vec3f(), attempt.axis, attempt.is_clear && attempt.met_obstacle);
    remember(me, p.memory_field, vec4f(axis, f32(!attempt.is_clear)));
}

fn pipeline_linear(me: Me, p: Pipeline, goal: PipelineGoal, attempt: Attempt) -> vec3f {
    if !goal.has_position && !goal.has_velocity {
        return vec3f();
    }
    if !goal.has_position {
        return reach_velocity(me, unit(attempt.offset) * attempt.speed, p.time_to_target).linear;
    }
    if !goal.is_waypoint && is_zero(attempt.axis) {
        return arrive_at(me, goal.offset, goal.velocity, Approach(p.target_radius, p.slow_radius, p.time_to_target)).linear;
    }
    // Brakes for the goal as if the rest of the way ran straight on.
    let gap = length(attempt.offset) + distance(attempt.offset, goal.offset) + goal.beyond;
    // Aiming against the sideways drift keeps a fast agent from swinging past a door.
    let drift = select(across(me.velocity, unit(attempt.offset)), vec3f(), me.kinematic || p.turning_radius > 0.0);
    let swing = limited(drift * length(drift) / max(me.max_acceleration, 1e-9), length(attempt.offset));
    return arrive_at(me, unit(attempt.offset - swing) * gap, vec3f(), Approach(0.0, 0.0, p.time_to_target)).linear;
}

fn creep_on(me: Me, p: Pipeline, goal: PipelineGoal) -> Steering {
    let wanted = limited(goal.offset / response_time(p.time_to_target), CREEP_SPEED_SHARE * me.max_speed);
    return reach_velocity(me, wanted, p.time_to_target);
}

fn pipeline_angular(me: Me, p: Pipeline, goal: PipelineGoal) -> f32 {
    let gain = select(1.0 / response_time(p.time_to_target), 1.0, me.kinematic);
    if goal.has_orientation {
        return turn_to(me, goal.orientation, Approach(0.0, -FAR, p.time_to_target)).angular + goal.rotation * gain;
    }
    return select(0.0, (goal.rotation - select(me.rotation, 0.0, me.kinematic)) * gain, goal.has_rotation);
}

fn pipeline(me: Me, p: Pipeline, goal: PipelineGoal, attempt: Attempt) -> Steering {
    return within_limits(me, Steering(pipeline_linear(me, p, goal, attempt), pipeline_angular(me, p, goal)));
}
