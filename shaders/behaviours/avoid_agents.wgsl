#import shared/steering shared/neighbour

const METHOD_CONE = 1u;
const EVADE_MEAN = 1u;

struct AvoidAgents {
    sight: Sight,
    method: u32,
    evade: u32,
    time_horizon: f32,
    margin: f32,
    max_prediction: f32,
}

// The most urgent threat, or for the cone's mean the sum of them all.
struct AvoidAgentsSum {
    count: f32,
    // Lower is more urgent.
    rank: f32,
    id: u32,
    offset: vec3f,
    velocity: vec3f,
}

// When two bodies come closest; 0 if that is past, or if they keep their distance.
fn closest_approach(offset: vec3f, relative: vec3f) -> f32 {
    return max(-dot(offset, relative), 0.0) / max(dot(relative, relative), 1e-12);
}

fn avoid_agents_see(me: Me, p: AvoidAgents, sum: AvoidAgentsSum, other: Other) -> AvoidAgentsSum {
    if p.method == METHOD_CONE && p.evade == EVADE_MEAN {
        return AvoidAgentsSum(sum.count + 1.0, 0.0, 0u, sum.offset + other.offset, sum.velocity + other.velocity);
    }
    let id = body_at(other.index).id;
    var threat = AvoidAgentsSum(1.0, other.distance_squared, id, other.offset, other.velocity);
    if p.method != METHOD_CONE {
        let contact = me.radius + radius_of(other.group, id);
        let relative = other.velocity - me.velocity;
        let time = closest_approach(other.offset, relative);
        let miss = other.offset + relative * time;
        let clear = contact + p.margin;
        let overlap = contact * contact - other.distance_squared;
        threat.count = f32(overlap > 0.0 || (time > 0.0 && time < p.time_horizon && dot(miss, miss) < clear * clear));
        threat.rank = select(time, -overlap, overlap > 0.0);
    }
    let sooner = sum.count == 0.0 || threat.rank < sum.rank || (threat.rank == sum.rank && id < sum.id);
    if threat.count > 0.0 && sooner {
        return threat;
    }
    return sum;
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
    return accelerate(me, unit(away) * me.max_acceleration);
}
