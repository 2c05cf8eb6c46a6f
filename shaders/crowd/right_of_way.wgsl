// The velocity that an agent aims for, given who has the right of way. One that has to move for
// another inherits its rank, and so gets room in turn (Okumura et al., "Priority inheritance with
// backtracking").
#import crowd/meeting crowd/pedestrian

// The turn to the right when others are in the way, as the tangent of half the angle. It is whole
// once this share of the velocity must change.
const RIGHT_TURN = 0.2;
const FULL_TURN_SHARE = 0.125;
// An agent is hindered below this share of the speed that it wants, or after so many beats without
// progress.
const HINDERED_SPEED_SHARE = 0.2;
const HINDERED_BEATS = 1.02;
// A pedestrian is used to crowds: it is hindered only by a rival, and after so many beats.
const PEDESTRIAN_HINDERED_BEATS = 6.02;
// Beats after which an agent that cannot get back to its place stays where it is.
const GIVING_UP_BEATS = 3.02;

// What a pedestrian adds to its claim to pass others. Were it claimed, they would answer it in turn.
var<private> own_swerve: vec2f;

// Turned to the right in proportion to the hindrance, so that those who meet agree on a side.
fn bearing_right(wanted: vec2f, hindrance: f32) -> vec2f {
    let turn = RIGHT_TURN * min(hindrance / max(FULL_TURN_SHARE * length(wanted), 1e-12), 1.0);
    return (wanted * (1.0 - turn * turn) - perp(wanted) * 2.0 * turn) / (1.0 + turn * turn);
}

// Replaces the wanted velocity in the signal's claim by the one to aim for, and updates the ranks.
fn choose_course(me: Me, p: OrcaParams, last: Signal, is_in_the_open: bool) -> Signal {
    var signal = last;
    let stance = signal.stance;
    let velocity = me.velocity.xy;
    let party = party_of(me, vec2f(), signal, p);
    var gait = start_gait(me, p, party, turned_2d(limited_2d(signal.claim, p.preferred_speed), own_dodge.turn));
    let wanted = gait.paced;
    let ahead = gait.ahead;
    let walker = Walker(signal, party, wanted, ahead, strides(signal, velocity, p), is_in_the_open);
    traffic.own_rank = kept_rank(me, signal);
    traffic.is_contending = traffic.own_rank > base_rank(stance);
    clear_agent_planes();
    var is_alone = p.turning_radius == 0.0;
    for (var left = seen_entries; left != 0u; left = without_first(left)) {
        let it = first_neighbour(me, left);
        if HAS_PEDESTRIANS && is_passer_by(it, p, party) {
            gait = passing_person(me, p, gait, it);
        }
        let plane = meet(me, p, walker, it);
        set_agent_plane(left, plane);
        is_alone &= plane.z == UNCONSTRAINED.z;
    }

    let pusher = traffic.pusher;
    let is_pushed = pusher.rank > 0.0;
    // One that is still in its stride only swerves.
    let is_in_stride = (stance >= TRAVELLING) & !traffic.is_contending & ((pusher.rank < TOP_RANK) | !is_standing(me, velocity));
    let gives_way = pusher.is_opposed & !is_in_stride;
    let passing = bearing_right(wanted + traffic.behind - ahead * dot(ahead, traffic.behind), traffic.hindrance);
    if HAS_PEDESTRIANS {
        own_swerve = select(vec2f(), adjustment(gait), is_pedestrian(p) & !is_resting(stance) & !gives_way);
    }
    var course = wanted;
    if !is_alone {
        course = solve(select(select(passing, wanted, is_resting(stance)), vec2f(), gives_way) + own_swerve, me.max_speed, true) - own_swerve;
    }

    let waited = seconds_waiting(me) / beat(me);
    let is_slowed = (max(dot(course, ahead), dot(velocity, ahead)) < HINDERED_SPEED_SHARE * gait.free_speed) | (waited > HINDERED_BEATS);
    let is_held = select(is_slowed, traffic.has_rival & (waited > PEDESTRIAN_HINDERED_BEATS), is_pedestrian(p));
    let is_hindered = (seen_entries != 0u) & !is_resting(stance) & (gait.free_speed > IDLE_SPEED_SHARE * me.max_speed) & is_held;
    // Among those who have been at their goals, one that is on its own, or is being pushed off it,
    // lets the other pass.
    let is_home = (stance == PARKED) & ((distance_left(walker.party) <= me.radius) | (is_pushed & !traffic.is_contending));
    let own_rank = select(next_rank(me, p, stance, is_hindered), base_rank(stance), is_home & !traffic.has_travellers);
    let inherits = is_pushed & (gives_way | !pusher.is_opposed);
    signal.rank = max(own_rank + impatience(me, signal), select(0.0, inherited_rank(pusher.rank), inherits));
    signal.own_rank = select(own_rank, signal.own_rank, stance == SETTLED);
    signal.claim = course;

    if (stance == IDLE) & is_pushed {
        signal.stance = ASIDE;
        own_dodge.added = vec2f();
    } else if (stance == ASIDE) & !is_pushed & !traffic.has_travellers & (waited > GIVING_UP_BEATS) {
        signal.stance = IDLE;
        own_dodge.added = velocity;
    }
    return signal;
}
