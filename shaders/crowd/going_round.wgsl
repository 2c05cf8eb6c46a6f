// Going round those who will not move, always on the same side. The turn is kept from step to step
// and unwinds only as far as they let it, which leads out of a bay too.
#import crowd/neighbours motors/chassis

// Radians a beat by which the agent turns back toward its goal.
const TURN_BACK = 4.0;
// It passes at this many times the distance at which the two would touch.
const PASSING_DISTANCE = 1.1;
const MAX_TURN_ROUND = 1.5 * PI;

// The angle from the wanted velocity to the first direction that passes them, given the last.
fn turn_to_pass(me: Me, p: OrcaParams, signal: Signal, last: f32, is_in_the_open: bool) -> f32 {
    let own = party_of(me, vec2f(), signal, p);
    let ahead = unit_2d(signal.claim);
    if is_resting(own.stance) | all(ahead == vec2f()) {
        return 0.0;
    }
    var in_the_way = 0u;
    var crowding = 0.0;
    // Within one group of walkers, all yield to each other.
    for (var left = select(seen_entries, 0u, GROUPS == 1u && !HAS_CARS); left != 0u; left = without_first(left)) {
        let it = first_neighbour(me, left);
        // A car that has stopped for good can make way, but not by a step to the side.
        let is_parked_car = (it.params.turning_radius > 0.0) & (it.party.stance < TRAVELLING) & is_in_the_open & !shares_goal(own, it.party, it.radii);
        if (is_unyielding(it, p) | is_parked_car) & is_standing(me, it.velocity) & (distance(it.offset, own.goal) >= it.radii) {
            in_the_way |= left ^ without_first(left);
            crowding += select(0.0, perp_dot(ahead, it.direction + 2.0 * unit_2d(it.signal.claim)), dot(it.offset, ahead) > 0.0);
        }
    }
    // It goes to the emptier side, and behind one that wants to cross its way.
    let side = select(side_of(last), -side_of(crowding + 1e-3), last == 0.0);
    var turn = max(abs(last) - TURN_BACK * world.dt / beat(me), 0.0);
    for (var left = in_the_way; left != 0u; left = without_first(left)) {
        let it = first_neighbour(me, left);
        let direction = turned_2d(ahead, side * turn);
        let radii = min(PASSING_DISTANCE * it.radii, 0.99 * it.distance);
        let is_before_goal = room_along(it, direction, min(it.radii, radii)) < distance_left(own);
        if (room_along(it, direction, radii) < NO_PLACE) & (is_before_goal | (turn > 0.0)) & (it.gap < distance_left(own)) {
            let along = sqrt(max(dot(it.offset, it.offset) - radii * radii, 0.0));
            let tangent = it.direction * along + perp(it.direction) * side * radii;
            turn += max(bearing(vec3f(dot(direction, tangent), side * perp_dot(direction, tangent), 0.0)), 0.0);
        }
    }
    return select(0.0, side * min(turn, MAX_TURN_ROUND), turn > 0.0);
}
