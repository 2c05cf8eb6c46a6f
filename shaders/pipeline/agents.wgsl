// The sweep keeps the nearest agents, and every course of the step is checked against them.
#import pipeline/course shared/neighbour

const MAX_NEARBY_AGENTS = 6u;

struct AgentConstraint {
    sight: Sight,
    time_horizon: f32,
    margin: f32,
}

struct NearbyAgent {
    distance_squared: f32,
    id: u32,
    index: u32,
}

struct AgentConstraintSum {
    count: u32,
    nearest: array<NearbyAgent, MAX_NEARBY_AGENTS>,
}

fn agent_constraint_see(me: Me, p: AgentConstraint, sum: AgentConstraintSum, other: Other) -> AgentConstraintSum {
    if sum.count == MAX_NEARBY_AGENTS && other.distance_squared > sum.nearest[MAX_NEARBY_AGENTS - 1u].distance_squared {
        return sum;
    }
    var nearest = sum.nearest;
    var candidate = NearbyAgent(other.distance_squared, body_at(other.index).id, other.index);
    #unroll
    for (var place = 0u; place < MAX_NEARBY_AGENTS; place++) {
        let held = nearest[place];
        let wins_tie = candidate.distance_squared == held.distance_squared && candidate.id < held.id;
        if place >= sum.count || candidate.distance_squared < held.distance_squared || wins_tie {
            nearest[place] = candidate;
            candidate = held;
        }
    }
    return AgentConstraintSum(min(sum.count + 1u, MAX_NEARBY_AGENTS), nearest);
}

// Only the indices are read after the sweep, which frees the registers of the rest.
fn nearby_index(sum: AgentConstraintSum, which: u32) -> u32 {
    var index = 0u;
    #unroll
    for (var place = 0u; place < MAX_NEARBY_AGENTS; place++) {
        index = select(index, sum.nearest[place].index, place == which);
    }
    return index;
}

// Finds the tangent past the other agent in that agent's moving frame, then the heading whose
// relative velocity follows the tangent.
fn detour_around_agent(attempt: Attempt, leg: CourseLeg, offset: vec3f, velocity: vec3f, clearance: f32, time: f32) -> Detour {
    let closing = unit(leg.direction * attempt.speed - velocity);
    let axis = select(attempt.axis, axis_away_from(offset, closing), is_zero(attempt.axis));
    let line = tangent_past_point(closing, axis, offset, clearance).direction;
    let drift = across(velocity, line);
    let speed_along = max(sqrt(max(attempt.speed * attempt.speed - dot(drift, drift), 0.0)), dot(velocity, line));
    let direction = unit_or(drift + line * speed_along, line);
    let turn = bearing(vec3f(dot(direction, leg.direction), length(cross(direction, leg.direction)), 0.0));
    return Detour(true, false, leg.start + direction * max(attempt.speed * time, clearance), axis, turn);
}

fn agent_constraint(me: Me, p: AgentConstraint, sum: AgentConstraintSum, goal: PipelineGoal, attempt: Attempt, course: Course) -> Detour {
    var detour: Detour;
    var elapsed = 0.0;
    for (var index = 0u; index <= course.chords && elapsed < p.time_horizon && !detour.needed; index++) {
        let leg = course_leg(course, index);
        let duration = min(leg.length / attempt.speed, p.time_horizon - elapsed);
        var soonest = FAR;
        for (var which = 0u; which < sum.count; which++) {
            let other = nearby_index(sum, which);
            let motion = motion_at(other);
            let now = offset_between(me.position, position_of(motion));
            let velocity = velocity_of(motion);
            let contact = me.radius + radius_of(group_at(other), body_at(other).id);
            let offset = now + velocity * elapsed - leg.start;
            let relative = velocity - leg.direction * attempt.speed;
            let nearing = -dot(offset, relative);
            let time = min(nearing / max(dot(relative, relative), 1e-12), duration);
            let is_threat = nearing > 1e-3 * attempt.speed * contact && length(offset + relative * time) < contact + 0.5 * p.margin;
            // An agent that is the target, or stands on the target, is not avoided.
            let is_target = goal.has_position && distance(now, goal.position_target.offset) < contact;
            if is_threat && !is_target && time > 0.0 && time < soonest {
                soonest = time;
                detour = detour_around_agent(attempt, leg, offset, velocity, contact + p.margin, time);
            }
        }
        elapsed += leg.length / attempt.speed;
    }
    return detour;
}
