// Detects when an agent reaches its destination. The arrival field's xyz is the last destination
// reached, and its w is `NEVER_ARRIVED`, `PRESENT` or `GONE`.
#import shared/events targets/goal

const NEVER_ARRIVED = 0.0;
const PRESENT = 1.0;
const GONE = 2.0;
// The scaled distance of a destination that lies beyond a waypoint.
const OUT_OF_SIGHT = 1e20;

// The nearest of this step's destinations, and its distance over the radius that counts as arrived.
var<private> destination: vec3f;
var<private> scaled_distance: f32 = FAR;
// That radius; −1 for a destination beyond a waypoint.
var<private> destination_radius: f32;

fn arrival_radius(me: Me) -> f32 {
    let given = limit_ranges[me.group].arrival_radius;
    return max(select(me.radius, given, is_given(given)), 0.01);
}

// Records a behaviour's destination. The agent has arrived within `radius` of it, or within its own
// arrival radius if that is larger.
fn record_destination(me: Me, offset: vec3f, radius: f32) {
    let within = max(radius, arrival_radius(me));
    let scaled = length(offset) / within;
    if scaled < scaled_distance {
        destination_radius = within;
        scaled_distance = scaled;
        destination = me.position + offset;
    }
}

// Records the end of a way that leads there by waypoints. It is no place to arrive at yet.
fn record_final_destination(me: Me, offset: vec3f) {
    if OUT_OF_SIGHT < scaled_distance {
        destination_radius = -1.0;
        scaled_distance = OUT_OF_SIGHT;
        destination = me.position + offset;
    }
}

// Keeps the destination for the steps in which the agent does not steer. Zeros stand for none.
fn hold_destination(me: Me) {
    remember(me, DESTINATION_FIELD, select(vec4f(), vec4f(destination, destination_radius), scaled_distance < FAR));
}

fn recall_destination(me: Me) {
    let held = recall(me, DESTINATION_FIELD);
    if held.w > 0.0 {
        record_destination(me, offset_between(me.position, held.xyz), held.w);
    } else if held.w < 0.0 {
        record_final_destination(me, offset_between(me.position, held.xyz));
    }
}

// Whether the agent has already been at this step's destination.
fn has_reached_destination(me: Me) -> bool {
    if !HAS_ARRIVAL {
        return false;
    }
    let last = recall(me, ARRIVAL_FIELD);
    return scaled_distance <= OUT_OF_SIGHT && last.w != NEVER_ARRIVED && length(offset_between(last.xyz, destination)) <= arrival_radius(me);
}

fn announce_arrival(id: u32, position: vec3f, arrival_state: f32) {
    raise(EVENT_ARRIVE, id, position);
    if arrival_state == NEVER_ARRIVED {
        atomicAdd(&status.arrived, 1u);
    }
}

// Being jostled away and coming back is no new arrival.
fn update_arrival(me: Me) {
    if me.group >= OWN_GROUPS {
        return;
    }
    if HAS_GOAL {
        let goal = goal_target(me);
        if goal.exists {
            record_destination(me, goal.offset, 0.0);
        }
    }
    let last = recall(me, ARRIVAL_FIELD);
    if scaled_distance <= 1.0 && last.w != PRESENT {
        if last.w == NEVER_ARRIVED || length(offset_between(last.xyz, destination)) > arrival_radius(me) {
            announce_arrival(me.id, me.position, last.w);
        }
        remember(me, ARRIVAL_FIELD, vec4f(destination, PRESENT));
    } else if scaled_distance > 2.0 && last.w == PRESENT {
        remember(me, ARRIVAL_FIELD, vec4f(last.xyz, GONE));
    }
}
