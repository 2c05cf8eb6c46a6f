// The last part of steering: what the agent wants of the crowd in this step.
#import crowd/state

// Seconds in which an agent that has stepped aside would cover the way back.
const RETURN_SECONDS = 0.5;
// It returns at no more than this share of its greatest speed.
const RETURN_SPEED_SHARE = 0.5;
// It is back within this share of its radius.
const RETURN_TOLERANCE = 0.02;
// An agent in a queue that moves is stuck only after this many seconds without progress.
const LONGEST_QUEUEING = 60.0;
// Agents walk on from this share of the distance at which their crowd's rear is from the goal.
const FRONT_SHARE = 0.85;
// They give up if their course misses the goal by more than this share of that distance.
const WIDEST_MISS = 0.7;
// They stop this many radii short of being as far beyond the goal as the rear is before it.
const WALK_ON_MARGIN = 3.0;
// One that has walked on, and then gets nowhere for this many beats, is on its way again.
const LONGEST_JOINING = 4.01;

// Whether the agent is in the front of a crowd that is not yet centred on its goal.
fn walks_on(me: Me, last: Signal, wanted: vec2f, to_goal: vec2f) -> bool {
    let way = unit_2d(last.claim);
    let starts = (length(to_goal) < FRONT_SHARE * last.report) & heads_for(way, to_goal);
    let is_on_course = abs(perp_dot(way, to_goal)) < WIDEST_MISS * last.report;
    let is_in_front = ((last.stance == WALKING_ON) & is_on_course) | ((last.stance == TRAVELLING) & starts);
    let room = last.report - WALK_ON_MARGIN * me.radius;
    let is_near = length(to_goal) <= me.radius + me.max_speed * response_time(DEFAULT_RESPONSE_TIME);
    let is_in_sight = is_near | (length(wanted) <= IDLE_SPEED_SHARE * me.max_speed) | heads_for(wanted, to_goal);
    return is_in_front & !is_standing(me, me.velocity.xy) & is_in_sight & (room + min(dot(to_goal, way), 0.0) > 0.0);
}

fn update_errand(me: Me, wish: Steering, preferred_speed: f32) {
    let last = recall_signal(me);
    var dodge_state = recall_dodge(me);
    let velocity = me.velocity.xy;
    // Without a behaviour that asks for a velocity, an agent would keep whatever a dodge gave it.
    let dodged = select(select(dodge_state.added, velocity, last.stance == ASIDE), vec2f(), me.kinematic | (intent.z > 0.0));
    var wanted = limited_2d(wanted_velocity(me, wish).xy - dodged, me.max_speed);
    let wants_to_stand = min(length(wanted), preferred_speed) <= IDLE_SPEED_SHARE * me.max_speed;

    let has_goal = scaled_distance <= OUT_OF_SIGHT;
    let to_goal = offset_between(me.position, destination).xy;
    let moved = length(offset_between(vec3f(last.destination, 0.0), destination));
    let is_same_goal = has_goal & (last.destination.x < NO_PLACE) & (moved <= max(me.radius, 0.01));
    let shift = dodge_state.added + velocity * world.dt;
    let is_back = (length(shift) <= RETURN_TOLERANCE * me.radius) & is_standing(me, velocity) & (last.rank == 0.0);
    let has_reached = has_reached_destination(me);
    let is_joining = (last.stance == PARKED) & (seconds_waiting(me) < LONGEST_JOINING * beat(me));
    let has_gone_past = (last.stance == WALKING_ON) & (dot(to_goal, last.claim) < 0.0) & (dot(to_goal, velocity) < 0.0) & (last.rank <= last.own_rank);
    var stance = TRAVELLING;
    if is_same_goal & walks_on(me, last, wanted, to_goal) {
        stance = WALKING_ON;
    } else if is_same_goal & (last.stance == SETTLED) {
        stance = SETTLED;
    } else if has_goal & (length(to_goal) <= me.radius) {
        stance = PARKED;
    } else if wants_to_stand {
        // Within the radius of its target, one place is as good as another.
        stance = select(IDLE, ASIDE, (last.stance == ASIDE) & !is_back & (scaled_distance > 1.0));
    } else if is_same_goal & (last.stance == RESETTLING) {
        stance = RESETTLING;
    } else if has_reached | (is_same_goal & (is_joining | has_gone_past)) {
        stance = PARKED;
    }
    // Those in a heap keep the goal that they came to, so that one which creeps away wakes them.
    let goal = select(destination.xy, last.destination, (stance == SETTLED) | (stance == RESETTLING));

    dodge_state.added = select(dodged, shift, stance == ASIDE);
    remember_dodge(me, dodge_state);
    if stance == ASIDE {
        wanted = limited_2d(-shift / max(RETURN_SECONDS, 2.0 * world.dt), RETURN_SPEED_SHARE * me.max_speed);
    }
    wanted = select(wanted, unit_2d(last.claim) * me.max_speed, stance == WALKING_ON);
    let is_queueing = (-last.report < 0.5 * STUCK_AFTER) & (seconds_waiting(me) < LONGEST_QUEUEING);
    // The way back is not held against an agent while it is still being pushed.
    let is_making_way = (stance == ASIDE) & (last.rank > last.own_rank);
    let pursued = limited_2d(wanted, select(preferred_speed, 0.0, is_making_way | (stance == SETTLED)));
    update_progress(me, vec3f(pursued, 0.0), is_queueing | (stance == ASIDE) | has_reached);
    remember_signal(me, Signal(wanted, last.rank, stance, select(vec2f(NO_PLACE, 0.0), goal, has_goal), last.own_rank, last.report));
}
