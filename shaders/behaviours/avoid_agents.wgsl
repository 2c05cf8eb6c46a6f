#import shared/steering shared/neighbour

const METHOD_CONE = 1u;
const EVADE_MEAN = 1u;
// A gentle dodge adds no more speed than the two bodies have between them in this many seconds.
const DODGE_SECONDS = 0.2;
// Bodies part at full strength once they overlap by this share of the distance of contact.
const DEEP_OVERLAP = 0.2;
// The share of a slow threat's velocity that is matched in a step. The other takes as much.
const MATCHED_SHARE = 0.4;
// A kinematic agent keeps the first share of its velocity, and sidesteps at the second share of the
// threat's. With more, two would speed each other up.
const KINEMATIC_SHARES = vec2f(0.5, 0.3);

struct AvoidAgents {
    sight: Sight,
    method: u32,
    evade: u32,
    time_horizon: f32,
    margin: f32,
    max_prediction: f32,
    is_gentle: bool,
}

// The most urgent threat, or for the cone's mean the sum of them all.
struct AvoidAgentsSum {
    count: f32,
    // Lower is more urgent.
    rank: f32,
    id: u32,
    offset: vec3f,
    velocity: vec3f,
    // The distance at which the two bodies touch.
    contact: f32,
}

// When two bodies come closest; 0 if that is past, or if they keep their distance.
fn closest_approach(offset: vec3f, relative: vec3f) -> f32 {
    return max(-dot(offset, relative), 0.0) / max(dot(relative, relative), 1e-12);
}

fn avoid_agents_see(me: Me, p: AvoidAgents, sum: AvoidAgentsSum, other: Other) -> AvoidAgentsSum {
    if p.method == METHOD_CONE && p.evade == EVADE_MEAN {
        return AvoidAgentsSum(sum.count + 1.0, 0.0, 0u, sum.offset + other.offset, sum.velocity + other.velocity, 0.0);
    }
    let id = body_at(other.index).id;
    var threat = AvoidAgentsSum(1.0, other.distance_squared, id, other.offset, other.velocity, 0.0);
    if p.method != METHOD_CONE {
        let contact = me.radius + radius_of(other.group, id);
        let relative = other.velocity - me.velocity;
        let time = closest_approach(other.offset, relative);
        let miss = other.offset + relative * time;
        let clear = contact + p.margin;
        let overlap = contact * contact - other.distance_squared;
        threat.count = f32(overlap > 0.0 || (time > 0.0 && time < p.time_horizon && dot(miss, miss) < clear * clear));
        threat.contact = contact;
        threat.rank = select(time, -overlap, overlap > 0.0);
    }
    let sooner = sum.count == 0.0 || threat.rank < sum.rank || (threat.rank == sum.rank && id < sum.id);
    if threat.count > 0.0 && sooner {
        return threat;
    }
    return sum;
}

// What sheds the agent's speed in `seconds`, as far as it is faster than the threat. A crowd whose
// members only ever sidestep keeps all its motion.
fn brake_for(me: Me, velocity: vec3f, seconds: f32) -> vec3f {
    let speed = length(me.velocity);
    return unit(me.velocity) * -max(speed - length(velocity), 0.0) / max(seconds, 2.0 * steering_dt());
}

fn part_gently(me: Me, threat: AvoidAgentsSum, away: vec3f) -> vec3f {
    let depth = threat.contact - length(threat.offset);
    let push = away * me.max_acceleration * saturate(depth / max(DEEP_OVERLAP * threat.contact, 1e-12));
    return select(push + brake_for(me, threat.velocity, DODGE_SECONDS), limited(push, depth / steering_dt()), me.kinematic);
}

fn dodge_gently(me: Me, threat: AvoidAgentsSum, away: vec3f) -> vec3f {
    let relative = threat.velocity - me.velocity;
    if me.kinematic {
        return KINEMATIC_SHARES.x * me.velocity + KINEMATIC_SHARES.y * length(relative) * away;
    }
    let sidestep = away * min(me.max_acceleration, length(relative) / DODGE_SECONDS);
    // A step's sidestep would overshoot a slow threat, so the agent keeps pace with that instead.
    let fast = saturate(length(relative) / max(2.0 * me.max_acceleration * steering_dt(), 1e-12));
    return mix(relative * MATCHED_SHARE / steering_dt(), sidestep, fast) + brake_for(me, threat.velocity, threat.rank);
}

fn avoid_agents(me: Me, p: AvoidAgents, sum: AvoidAgentsSum) -> Steering {
    if sum.count == 0.0 {
        return Steering();
    }
    let offset = sum.offset / sum.count;
    let velocity = sum.velocity / sum.count;
    var away = -offset;
    if p.method == METHOD_CONE {
        away -= velocity * min(length(offset) / max(length(me.velocity), 1e-12), p.max_prediction);
    } else if sum.rank > 0.0 {
        let relative = velocity - me.velocity;
        away = across(-offset, unit(relative));
        // Head-on there is no nearer side, so each goes to its right.
        if dot(away, away) <= 1e-6 * dot(offset, offset) {
            away = unit_or(cross(UP, unit(relative)), cross(vec3f(1.0, 0.0, 0.0), relative));
        }
    } else if is_zero(offset) {
        away = separation_direction(me, sum.id);
    }
    if p.is_gentle && p.method != METHOD_CONE {
        return accelerate(me, select(part_gently(me, sum, unit(away)), dodge_gently(me, sum, unit(away)), sum.rank > 0.0));
    }
    return accelerate(me, unit(away) * me.max_acceleration);
}
