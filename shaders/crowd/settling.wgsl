// Coming to rest round a goal that is taken. Settling spreads from whoever stands on the goal, and
// an agent stays settled only while one in front of it is.
#import crowd/neighbours

// Beats without progress after which an agent settles against one that keeps its place.
const PATIENCE = 0.71;
// The same against an idle one, which may yet make room.
const PATIENCE_WITH_IDLERS = 3.01;
// Further beats after which it settles even though it is still moving.
const PATIENCE_WHILE_MOVING = 2.0;
// The gaps, in sums of the two radii, within which an agent settles and beyond which it wakes.
const SETTLING_GAP = 0.3;
const WAKING_GAP = 1.0;

// Whether it is at the other's goal, or in a heap that covers that goal. An agent that only passes
// through its goal may still ask it to move.
fn holds_goal_of(party: Party, other: Party, radii: f32) -> bool {
    let heap = select(0.0, distance_left(party), party.stance == SETTLED);
    return has_joined(party.stance) & shares_goal(party, other, radii + heap) & (party.leaves_on_arrival | !other.leaves_on_arrival);
}

// Whether it keeps its place, and the other has to make do with one further out.
fn came_first(party: Party, other: Party, radii: f32) -> bool {
    let is_nearer = distance(party.position, other.goal) < distance_left(other);
    return ((party.stance == SETTLED) | is_nearer) & holds_goal_of(party, other, radii);
}

// The agent's depth in the heap if the neighbour keeps it from its goal, or else `NO_PLACE`.
fn depth_behind(me: Me, p: OrcaParams, signal: Signal, own: Party, waited: f32, it: NearBody) -> f32 {
    let other = it.party;
    let is_settled = own.stance == SETTLED;
    let from_goal = distance(other.position, own.goal);
    let is_on_goal = from_goal < it.radii;
    let is_in_heap = holds_goal_of(other, own, it.radii) & (is_on_goal | (other.stance == SETTLED));
    let is_firm = is_in_heap | (is_on_goal & is_unyielding(it, p));
    let covers_goal = is_on_goal | shares_goal(other, own, it.radii);
    let is_idle = (other.stance <= ASIDE) & covers_goal & !own.leaves_on_arrival;

    let their_depth = select(0.0, it.signal.own_rank, other.stance == SETTLED);
    // Round a corner, the one in front may be the further in a straight line.
    let is_deeper = (other.stance == SETTLED) & (!is_settled | (their_depth < signal.own_rank));
    // An agent whose steering turns to something else is free to go.
    let is_in_the_way = dot(it.offset, signal.claim) >= 0.0;
    let is_in_front = is_in_the_way & ((from_goal < distance_left(own)) | is_deeper);
    let gap = select(SETTLING_GAP, WAKING_GAP, is_settled) * it.radii + 0.5 * p.turning_radius;

    let patience = select(PATIENCE_WITH_IDLERS, PATIENCE, is_firm) + select(PATIENCE_WHILE_MOVING, 0.0, is_standing(me, me.velocity.xy));
    let has_waited = (waited > patience) & is_standing(me, it.velocity);
    let keeps_out = (is_firm | is_idle) & is_in_front & (it.gap < gap);
    return select(NO_PLACE, their_depth + 1.0, keeps_out & (is_settled | has_waited));
}

// Settles an agent that those at rest keep from its goal, and wakes one when they no longer do.
fn update_settling(me: Me, p: OrcaParams, signal: Signal) -> Signal {
    let own = party_of(me, vec2f(), signal, p);
    let waited = seconds_waiting(me) / beat(me);
    if (own.stance <= ASIDE) | !has_goal(own) | (p.cannot_yield != 0u) | ((own.stance != SETTLED) & (waited <= PATIENCE)) {
        return signal;
    }
    var depth = NO_PLACE;
    for (var left = seen_entries; left != 0u; left = without_first(left)) {
        depth = min(depth, depth_behind(me, p, signal, own, waited, first_neighbour(me, left)));
    }
    if (own.stance == SETTLED) & (depth == NO_PLACE) {
        return Signal(signal.claim, signal.rank, RESETTLING, signal.destination, 0.0, signal.report);
    }
    if own.stance == SETTLED {
        return Signal(vec2f(), signal.rank, SETTLED, signal.destination, signal.own_rank, signal.report);
    }
    if depth < NO_PLACE {
        if own.stance != RESETTLING {
            raise(EVENT_SETTLE, me.id, me.position);
        }
        return Signal(vec2f(), 0.0, SETTLED, signal.destination, depth, signal.report);
    }
    return signal;
}
