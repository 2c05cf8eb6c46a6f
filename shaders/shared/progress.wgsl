// Whether an agent that wants to move gets anywhere. The progress field's x is the ground gained
// along the wanted velocity since the last progress, y the seconds since then, and z `NEVER_STUCK`,
// `STUCK` or `FREED`.
#import shared/arrival

const NEVER_STUCK = 0.0;
const STUCK = 1.0;
const FREED = 2.0;
// Seconds without progress after which an agent is stuck.
const STUCK_AFTER = 8.0;
// Below this share of its greatest speed, an agent does not want to move.
const IDLE_SPEED_SHARE = 0.02;
// Progress is the ground that the wanted velocity covers in this many seconds. No usual `dt` ties.
const PROGRESS_SECONDS = 0.107;
// Of the ground that is lost, at most this many seconds' worth must be made good.
const SETBACK_SECONDS = 2.0;

// Seconds since the agent last made progress; 0 if it does not want to move.
fn seconds_waiting(me: Me) -> f32 {
    return recall(me, PROGRESS_FIELD).y;
}

// An agent that `is_content` waits like any other, but is never stuck.
fn update_progress(me: Me, wanted: vec3f, is_content: bool) {
    let stored = recall(me, PROGRESS_FIELD);
    let speed = length(wanted);
    let gained = max(stored.x + dot(me.velocity, unit(wanted)) * world.dt, -SETBACK_SECONDS * speed);
    if speed <= IDLE_SPEED_SHARE * me.max_speed || gained >= PROGRESS_SECONDS * speed {
        remember(me, PROGRESS_FIELD, vec4f(0.0, 0.0, select(stored.z, FREED, stored.z == STUCK), 0.0));
        return;
    }
    let waiting = stored.y + world.dt;
    var state = stored.z;
    if waiting >= STUCK_AFTER && state != STUCK && !is_content {
        raise(EVENT_STUCK, me.id, me.position);
        atomicAdd(&status.stuck, u32(state == NEVER_STUCK));
        state = STUCK;
    }
    remember(me, PROGRESS_FIELD, vec4f(gained, waiting, state, 0.0));
}
