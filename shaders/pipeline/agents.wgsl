// The sweep keeps the nearest agents, and every course of the step is held against those.
#import pipeline/course shared/neighbour

const MOST_HEEDED = 6u;

struct AgentConstraint {
    sight: Sight,
    time_horizon: f32,
    margin: f32,
}

struct Heeded {
    distance_squared: f32,
    id: u32,
    index: u32,
}

struct AgentConstraintSum {
    count: u32,
    nearest: array<Heeded, MOST_HEEDED>,
}

fn agent_constraint_see(me: Me, p: AgentConstraint, sum: AgentConstraintSum, other: Other) -> AgentConstraintSum {
    if sum.count == MOST_HEEDED && other.distance_squared > sum.nearest[MOST_HEEDED - 1u].distance_squared {
        return sum;
    }
    var kept = sum;
    var carried = Heeded(other.distance_squared, body_at(other.index).id, other.index);
    for (var place = 0u; place < MOST_HEEDED; place++) {
        let held = kept.nearest[place];
        let wins_tie = carried.distance_squared == held.distance_squared && carried.id < held.id;
        if place >= sum.count || carried.distance_squared < held.distance_squared || wins_tie {
            kept.nearest[place] = carried;
            carried = held;
        }
    }
    kept.count = min(sum.count + 1u, MOST_HEEDED);
    return kept;
}

// Finds the line past the other as the other sees it, then the heading that makes that line good.
fn round_agent(attempt: Attempt, leg: CourseLeg, offset: vec3f, velocity: vec3f, clearance: f32, time: f32) -> Detour {
    let closing = unit(leg.direction * attempt.speed - velocity);
    let axis = select(attempt.axis, axis_away_from(offset, closing), is_zero(attempt.axis));
    let line = graze(closing, axis, offset, clearance).direction;
    let drift = across(velocity, line);
    let pace = max(sqrt(max(attempt.speed * attempt.speed - dot(drift, drift), 0.0)), dot(velocity, line));
    let direction = unit_or(drift + line * pace, line);
    let turn = bearing(vec3f(dot(direction, leg.direction), length(cross(direction, leg.direction)), 0.0));
    return Detour(true, false, leg.start + direction * max(attempt.speed * time, clearance), axis, turn);
}

fn agent_constraint(me: Me, p: AgentConstraint, sum: AgentConstraintSum, goal: PipelineGoal, attempt: Attempt, course: Course) -> Detour {
    var nearest = sum.nearest;
    var detour: Detour;
    var elapsed = 0.0;
    for (var index = 0u; index <= course.chords && elapsed < p.time_horizon && !detour.needed; index++) {
        let leg = course_leg(course, index);
        let duration = min(leg.length / attempt.speed, p.time_horizon - elapsed);
        var soonest = FAR;
        for (var which = 0u; which < sum.count; which++) {
            let other = nearest[which];
            let motion = motion_at(other.index);
            let now = offset_between(me.position, position_of(motion));
            let velocity = velocity_of(motion);
            let contact = me.radius + radius_of(group_at(other.index), other.id);
            let offset = now + velocity * elapsed - leg.start;
            let relative = velocity - leg.direction * attempt.speed;
            let nearing = -dot(offset, relative);
            let time = min(nearing / max(dot(relative, relative), 1e-12), duration);
            let is_threat = nearing > 1e-3 * attempt.speed * contact && length(offset + relative * time) < contact + 0.5 * p.margin;
            // Whoever is the target, or stands on it, is not in the way.
            let is_sought = goal.has_position && distance(now, goal.subject.offset) < contact;
            if is_threat && !is_sought && time > 0.0 && time < soonest {
                soonest = time;
                detour = round_agent(attempt, leg, offset, velocity, contact + p.margin, time);
            }
        }
        elapsed += leg.length / attempt.speed;
    }
    return detour;
}
