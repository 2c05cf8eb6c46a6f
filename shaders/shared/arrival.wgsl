// Notices when an agent reaches a place that it is bound for. The slot holds the last such place,
// and in w how things stand.
#import shared/events targets/goal

const NEVER_ARRIVED = 0.0;
const PRESENT = 1.0;
const GONE = 2.0;

// The nearest of this step's destinations, and its distance in units of what counts as there.
var<private> destination: vec3f;
var<private> remoteness: f32 = FAR;

fn arrival_radius(me: Me) -> f32 {
    let given = limit_ranges[me.group].arrival_radius;
    return max(select(me.radius, given, is_given(given)), 0.01);
}

// A behaviour says that it is bound for a place, and would be content within `radius` of it.
fn bound_for(me: Me, offset: vec3f, radius: f32) {
    let away = length(offset) / max(radius, arrival_radius(me));
    if away < remoteness {
        remoteness = away;
        destination = me.position + offset;
    }
}

fn announce_arrival(id: u32, position: vec3f, standing: f32) {
    raise(EVENT_ARRIVE, id, position);
    if standing == NEVER_ARRIVED {
        atomicAdd(&status.arrived, 1u);
    }
}

// Being jostled away and coming back is no new arrival.
fn settle_arrival(me: Me) {
    if me.group >= OWN_GROUPS {
        return;
    }
    if HAS_GOAL {
        let goal = goal_target(me);
        if goal.exists {
            bound_for(me, goal.offset, 0.0);
        }
    }
    let last = recall(me, ARRIVAL_FIELD);
    if remoteness <= 1.0 && last.w != PRESENT {
        if last.w == NEVER_ARRIVED || length(offset_between(last.xyz, destination)) > arrival_radius(me) {
            announce_arrival(me.id, me.position, last.w);
        }
        remember(me, ARRIVAL_FIELD, vec4f(destination, PRESENT));
    } else if remoteness > 2.0 && last.w == PRESENT {
        remember(me, ARRIVAL_FIELD, vec4f(last.xyz, GONE));
    }
}
