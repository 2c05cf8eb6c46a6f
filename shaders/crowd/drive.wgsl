// One agent's way through a crowd. Before the motor, it reads its neighbours' signals, settles or
// wakes, and turns the velocity that it wants into a course that respects their right of way. After
// the motor, contact cuts the result down to what keeps bodies apart.
#import crowd/cars crowd/contact crowd/gathering crowd/right_of_way

// The place that steering aims for is kept if the cosine between it and the course is above this.
const KEEPS_PLACE = 0.95;
// Otherwise a walker aims for where the course leads in this many seconds.
const STEP_SECONDS = 0.5;
// A pedestrian whose course is above this share of its speed walks on, and aims for no place.
const WALKING_SPEED_SHARE = 0.5;
// Seconds in which an agent that is jostled at full speed turns most of the way to a new facing.
const FACING_SECONDS = 0.15;

var<private> own_signal: Signal;
var<private> own_wanted: vec2f;
// Whether the agent does just what it would do with nobody about.
var<private> is_undisturbed: bool;

// The wish that leads to `course`. A motor that is bound to its facing is told of it as well.
fn wish_for(me: Me, p: OrcaParams, course: vec2f) -> vec3f {
    if me.kinematic {
        return vec3f(course, 0.0);
    }
    let change = vec3f(course, 0.0) - me.velocity;
    let response = response_time(DEFAULT_RESPONSE_TIME);
    if TURNS && p.intent_field != NO_MEMORY_FIELD {
        let aimed = recall(me, p.intent_field).xy;
        let is_kept = (aimed.x < NO_PLACE) & (dot(unit_2d(aimed), unit_2d(course)) > KEEPS_PLACE);
        let walks_on = is_pedestrian(p) && length(course) > WALKING_SPEED_SHARE * me.max_speed;
        let instead = select(course * STEP_SECONDS, vec2f(NO_PLACE, 0.0), (p.turning_radius > 0.0) | (p.cannot_yield != 0u) | walks_on);
        let seconds = max(length(change) / max(me.max_acceleration, 1e-9), response);
        remember(me, p.intent_field, vec4f(select(instead, aimed, is_kept), seconds, response));
    }
    return limited(change / response, me.max_acceleration);
}

fn before_motor(me: Me, wish: Steering) -> Steering {
    let p = orca_params[me.group];
    if p.is_crowd == 0u {
        return wish;
    }
    gather_neighbours(me, p);
    let is_in_the_open = !add_wall_planes(me, p);
    let steered = recall_signal(me);
    own_dodge = recall_dodge(me);
    var signal = update_report(me, p, update_settling(me, p, steered), is_in_the_open);
    let turn = turn_to_pass(me, p, signal, own_dodge.turn, is_in_the_open);
    own_dodge.turn = turn;
    own_wanted = signal.claim;
    signal = choose_course(me, p, signal, is_in_the_open);
    if HAS_CARS && p.turning_radius > 0.0 {
        signal.claim = drivable(me, p, turned_2d(own_wanted, turn), signal.claim, traffic.pusher.rank > 0.0);
    }
    own_signal = signal;
    var course = signal.claim;
    if HAS_PEDESTRIANS {
        course = limited_2d(course + own_swerve, max(me.max_speed, length(course)));
    }

    let is_overruled = (signal.stance == ASIDE) | (signal.stance == SETTLED) | (signal.stance == WALKING_ON);
    is_undisturbed = !is_moving(me, vec3f(course - steered.claim, 0.0)) & all(own_dodge.added == vec2f()) & !is_overruled;
    if is_undisturbed {
        return wish;
    }
    return Steering(wish_for(me, p, course), wish.angular);
}

// The motor's output, cut down to what contact allows. A car also brakes.
fn kept_apart(me: Me, p: OrcaParams, first: Drive) -> Drive {
    let must_move = add_contact_planes(me, p, own_signal.stance);
    let is_car = HAS_CARS && p.turning_radius > 0.0;
    var safe = first.velocity;
    if !is_car {
        safe = vec3f(sliding(me, first.velocity.xy, must_move), 0.0);
    }
    let drive = apply_avoidance(me, first, safe);
    if !drive.chassis.is_bound_to_facing | drive.chassis.flies {
        return drive;
    }
    let velocity = drive.velocity.xy;
    var most = speed_without_sliding(me, unit_2d(velocity));
    if is_car {
        most = braked_speed(me, p, own_signal.rank, velocity, most);
        own_signal.claim = car_claim(me, own_signal.claim, velocity);
    }
    let share = most / max(length(velocity), 1e-12);
    if share < 0.9999 {
        return slowed(me, drive, share);
    }
    return drive;
}

fn after_motor(me: Me, wish: Steering, first: Drive) -> Drive {
    let p = orca_params[me.group];
    if p.is_crowd == 0u {
        return avoid(me, first);
    }
    var drive = kept_apart(me, p, first);
    is_undisturbed &= !is_moving(me, drive.velocity - first.velocity);

    let has_inertia = !me.kinematic & (!first.chassis.is_bound_to_facing | is_resting(own_signal.stance));
    if own_signal.stance != ASIDE {
        // What the velocity would have been with nobody about.
        let pushed = me.velocity - vec3f(own_dodge.added, 0.0) + within_limits(me, wish).linear * world.dt;
        let own = limited(pushed * decay(me.drag * world.dt), me.max_speed);
        // The last of a dodge is dropped at once, but a motor that is bound has to brake it away.
        let added = drive.velocity - own;
        let is_free = !first.chassis.is_bound_to_facing;
        let is_dodging = has_inertia & !is_undisturbed & select(!is_zero(added), is_moving(me, added), is_free);
        drive.velocity = select(drive.velocity, own, has_inertia & is_free & !is_dodging & any(own_dodge.added != vec2f()));
        own_dodge.added = select(vec2f(), added.xy, is_dodging);
    }
    remember_signal(me, own_signal);
    remember_dodge(me, own_dodge);
    steadying = select(me.forward * me.max_speed * FACING_SECONDS / world.dt + 0.5 * vec3f(own_wanted, 0.0), vec3f(), is_undisturbed);
    return drive;
}
