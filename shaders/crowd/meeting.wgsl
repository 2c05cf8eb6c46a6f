// What one neighbour means for an agent: who yields, and which velocities that leaves. The lower of
// two keeps clear of the higher one's claim, which is where that one wants to go, so even a pusher
// that stands is given room.
#import crowd/ranks crowd/settling

// Two go the same way if the cosine between their courses is above this.
const SAME_WAY = 0.3;
// Allies share their rank within this gap, in sums of their radii.
const ALLY_GAP = 3.0;
// One is ahead of an ally if the direction to it has this much along the sum of their courses.
const CLEAR_LEAD = 0.3;
// The room that a yielding agent leaves, as a share of the smaller radius. A side that retreats
// spreads out, or its rear would keep its front from backing.
const ROOM = 0.2;
const ROOM_IN_RETREAT = 1.0;
// More room for a car, as a share of both radii.
const ROOM_FOR_A_CAR = 0.1;
// Seconds in which it regains that room.
const ROOM_SECONDS = 0.5;
// How much of its retreat goes to the side, when it is pushed head-on.
const SIDESTEP = 0.3;
// A claim asks for at most this share of the agent's speed, unless its owner really is faster.
const CLAIM_SPEED_SHARE = 0.6;
// A claim reaches this share of the time horizon ahead, and one that is passed on this share.
const CLAIM_HORIZON_SHARE = 0.5;
const PASSED_ON_HORIZON_SHARE = 0.25;
// The horizon in seconds against a body that stands.
const STANDING_HORIZON = 0.3;
// Above this share of its preferred speed an agent strides. Two that do share the work, whatever
// their ranks, which keeps streams in their lanes.
const STRIDING_SPEED_SHARE = 0.4;

// The steering agent, as it meets its neighbours.
struct Walker {
    signal: Signal,
    party: Party,
    wanted: vec2f,
    ahead: vec2f,
    strides: bool,
    is_in_the_open: bool,
}

// What the agent keeps clear of: a neighbour at this velocity, for so long, by this share.
struct Threat {
    velocity: vec2f,
    share: f32,
    horizon: f32,
}

fn plane_against(me: Me, stance: u32, it: NearBody, threat: Threat) -> HalfPlane {
    let is_retreat = (stance >= TRAVELLING) & (it.signal.stance >= TRAVELLING) & (it.signal.rank > it.signal.own_rank + SIDE_RANKS);
    // Goals may lie so close together that those at them have no room to spare.
    let are_at_goals = has_joined(stance) & has_joined(it.signal.stance) & (it.signal.rank < TRAVELLING_RANK);
    let room_share = select(select(ROOM, ROOM_IN_RETREAT, is_retreat), 0.0, (threat.share < 1.0) | are_at_goals);
    let room = room_share * min(me.radius, it.radii - me.radius) + select(0.0, ROOM_FOR_A_CAR * it.radii, it.params.turning_radius > 0.0);
    let relative = me.velocity.xy - threat.velocity;
    let intrusion = room - it.gap;

    let way = unit_2d(threat.velocity);
    let aside = -perp(way) * side_of(perp_dot(way, it.direction) + 1e-3);
    let away = normalize(aside * SIDESTEP * max(-dot(way, it.direction), 0.0) - it.direction);
    let from_near = vec3f(away, intrusion / max(ROOM_SECONDS, world.dt) - dot(away, relative));
    let from_afar = cone_exit(it.offset, relative, it.radii + room, max(threat.horizon, world.dt), tie_break_point(me.id) - tie_break_point(it.id));
    let exit = select(from_afar, from_near, intrusion >= -1e-3 * it.radii);
    return HalfPlane(exit.xy, dot(exit.xy, me.velocity.xy) + threat.share * exit.z);
}

fn threat_of_claim(me: Me, p: OrcaParams, it: NearBody) -> Threat {
    var claim = limited_2d(it.signal.claim, max(length(it.velocity), CLAIM_SPEED_SHARE * me.max_speed));
    // A claim that leads away makes no room until its owner has really gone.
    claim -= it.direction * max(dot(claim, it.direction) - max(dot(it.velocity, it.direction), 0.0), 0.0);
    let to_stop = distance_left(it.party) / max(length(claim), 1e-9);
    let own_horizon = min(CLAIM_HORIZON_SHARE * p.time_horizon, max(to_stop, 0.1));
    return Threat(claim, 1.0, select(own_horizon, PASSED_ON_HORIZON_SHARE * p.time_horizon, it.signal.rank > it.signal.own_rank));
}

// How a neighbour's way lies to the agent's.
struct Ways {
    theirs: vec2f,
    share_a_goal: bool,
    are_opposed: bool,
    are_the_same: bool,
    cross: bool,
    are_rivals: bool,
    both_stride: bool,
}

fn strides(signal: Signal, velocity: vec2f, p: OrcaParams) -> bool {
    let speed = dot(velocity, unit_2d(signal.claim));
    return (signal.stance >= TRAVELLING) & (signal.rank <= signal.own_rank) & (speed > STRIDING_SPEED_SHARE * p.usual_speed);
}

fn ways_of(me: Me, p: OrcaParams, walker: Walker, it: NearBody) -> Ways {
    let own = walker.party;
    var ways: Ways;
    ways.theirs = unit_2d(it.signal.claim);
    // Pedestrians of one group that know no goal make for the same exits.
    let share_exits = is_pedestrian(p) & (it.group == me.group) & !has_goal(own) & !has_goal(it.party);
    ways.share_a_goal = shares_goal(own, it.party, it.radii) | share_exits;
    ways.are_opposed = dot(walker.ahead, ways.theirs) <= SAME_WAY;
    let goals_agree = !has_goal(own) | !has_goal(it.party) | (dot(own.goal, it.party.goal - it.offset) > 0.0);
    ways.are_the_same = !ways.are_opposed & (ways.share_a_goal | goals_agree);
    ways.cross = !ways.are_the_same & !ways.share_a_goal;
    ways.both_stride = ways.cross & walker.strides & strides(it.signal, it.velocity, it.params);
    ways.are_rivals = ways.cross & !ways.both_stride & !is_resting(it.party.stance) & (dot(it.direction, walker.ahead) > 0.0);
    return ways;
}

fn compare_ranks(p: OrcaParams, walker: Walker, it: NearBody, ways: Ways) {
    let theirs = it.signal;
    let base = base_rank(walker.party.stance);
    traffic.has_rival |= ways.are_rivals;
    traffic.has_travellers |= theirs.stance >= TRAVELLING;
    let contends = (base > 0.0) & (base_rank(theirs.stance) == base) & (theirs.own_rank > base);
    let is_ally = ways.are_the_same & (it.params.yielding == p.yielding) & (it.gap < ALLY_GAP * it.radii);
    let is_ahead = dot(it.direction, walker.ahead + ways.theirs) < -CLEAR_LEAD;
    let from_ally = theirs.own_rank + RANK_STEP * select(-FOLLOWING_STEPS, 1.0, is_ahead);
    traffic.own_rank = max(traffic.own_rank, select(0.0, from_ally, contends & is_ally));
    traffic.has_won |= contends & ways.are_rivals & traffic.is_contending & (theirs.own_rank + SIDE_RANKS < walker.signal.own_rank);
}

// How the agent deals with a neighbour.
const IGNORES = 0u;
// It does all the work, against the neighbour's real velocity.
const DODGES = 1u;
const SHARES = 2u;
const YIELDS = 3u;

fn dealing_with(me: Me, p: OrcaParams, walker: Walker, it: NearBody, ways: Ways) -> u32 {
    let own = walker.party;
    let is_crowd = it.params.is_crowd != 0u;
    if is_unyielding(it, p) {
        let has_claim = is_crowd & (it.params.cannot_yield == 0u) & any(ways.theirs != vec2f());
        return select(select(DODGES, IGNORES, is_standing(me, it.velocity) & is_resting(own.stance)), YIELDS, has_claim);
    }
    let never_yields = (p.yielding == 0.0) & (it.params.yielding > 0.0);
    let is_in_heap = came_first(it.party, own, it.radii) | came_first(own, it.party, it.radii);
    let base = base_rank(own.stance);
    let rank = max(walker.signal.rank, base);
    let is_level = (it.signal.rank == rank) & (rank == base) & (base > 0.0);
    let is_below = (it.signal.rank > rank) | ((it.signal.rank == rank) & (rank > base) & (it.id < me.id));
    // Pedestrians pass each other by their gaits.
    let as_equals = select(SHARES, IGNORES, is_passer_by(it, p, own));
    let by_rank = select(select(IGNORES, YIELDS, is_below), as_equals, is_level | ways.both_stride | !is_crowd | (p.cannot_yield != 0u));
    return select(by_rank, IGNORES, never_yields | is_in_heap);
}

// Adds what a neighbour means for the agent to `traffic`, and returns what it allows.
fn meet(me: Me, p: OrcaParams, walker: Walker, it: NearBody) -> HalfPlane {
    let ways = ways_of(me, p, walker, it);
    compare_ranks(p, walker, it, ways);
    let dealing = dealing_with(me, p, walker, it, ways);
    if dealing == IGNORES {
        return UNCONSTRAINED;
    }
    let stands = is_standing(me, it.velocity);
    var threat = Threat(it.velocity, responsibility(p, it.group), p.time_horizon);
    var pusher: Pusher;
    if dealing == DODGES {
        threat = Threat(it.velocity, 1.0, select(p.time_horizon, STANDING_HORIZON, stands));
        pusher = Pusher(select(TOP_RANK, 0.0, stands), dot(walker.ahead, unit_2d(it.velocity)) <= SAME_WAY, false);
    } else if dealing == YIELDS {
        threat = threat_of_claim(me, p, it);
        pusher = Pusher(select(it.signal.rank, TOP_RANK, is_unyielding(it, p)), ways.are_opposed, stands);
    }
    let plane = plane_against(me, walker.party.stance, it, threat);
    if (plane.z > IDLE_SPEED_SHARE * me.max_speed) & (pusher.rank > traffic.pusher.rank) {
        traffic.pusher = pusher;
    }
    let change = violation(plane, walker.wanted);
    if dealing == YIELDS {
        traffic.behind = select(traffic.behind, -ways.theirs * change, ways.cross & (change > length(traffic.behind)));
        traffic.rival_rank = max(traffic.rival_rank, select(0.0, pusher.rank, ways.are_rivals & !is_unyielding(it, p)));
    }
    // Among walls, bearing right for those who go the same way would make a queue lean.
    let bears_right = (dealing != DODGES) & (ways.cross | (!ways.share_a_goal & walker.is_in_the_open));
    traffic.hindrance = max(traffic.hindrance, select(0.0, change, bears_right));
    return plane;
}
