// The ranks that decide who yields. They are whole numbers. Each stance has a base, at which agents
// share the work as in plain ORCA. One that is hindered draws a higher rank. Allies, who go the same
// way, pass theirs on, the front ones getting the highest; so a side has the way as a whole, and
// nobody in a queue pushes past.
#import crowd/going_round

const STREAM_RANK = 12u;

const HOMEWARD_RANK = 1024.0;
const PARKED_RANK = 65536.0;
const TRAVELLING_RANK = 2097152.0;
const TOP_RANK = 16000000.0;

// Own ranks are multiples of this. An inherited one is less by one for each agent that has passed
// it on, and ends before the next multiple, or those who push each other would keep it alive.
const RANK_STEP = 8.0;
// An agent that is ahead of an ally is a step above it, and one behind at most this many below.
const FOLLOWING_STEPS = 4.0;
// Ranks that differ by more than this belong to different sides.
const SIDE_RANKS = 2048.0;
// A lot is below this. One who has won is raised by as much, so that the way stays with its side.
const LOTS = 524288.0;
// An agent that takes the way from another goes this far above it.
const TAKEOVER_RANKS = 65536.0;
const RANKS_FOR_A_CAR = 2.0 * LOTS;
const RANKS_FOR_PRIORITY = 16.0 * LOTS;

// Beats for which an agent stands before it acts: when it cannot make way, when its way round is
// blocked, and when others keep passing it.
const CORNERED_BEATS = 6.0;
const BLOCKED_BEATS = 0.7;
const PASSED_BEATS = 20.0;
// Beats for which a queue stands before its order is drawn anew.
const IMPATIENT_BEATS = 2.007;
// Beats of free walking after which it gives up its rank.
const CALM_BEATS = 2.0;
// An agent that has stepped aside asks for room on its way back while it is this many radii away.
const FAR_FROM_HOME = 2.0;

// The highest of those for whom it is not enough that the agent stands still.
struct Pusher {
    // 0 if there is none.
    rank: f32,
    is_opposed: bool,
    is_standing: bool,
}

// What the agent has learnt from its neighbours.
struct Traffic {
    own_rank: f32,
    has_won: bool,
    is_contending: bool,
    pusher: Pusher,
    // The highest of the rivals that it yields to.
    rival_rank: f32,
    has_rival: bool,
    has_travellers: bool,
    // The most that another's way makes it change its velocity.
    hindrance: f32,
    // Against the course of whoever crosses its way most.
    behind: vec2f,
}

var<private> traffic: Traffic;
// The agent's own, while it is integrated.
var<private> own_dodge: DodgeState;

fn in_steps(rank: f32) -> f32 {
    return floor(rank * (1.0 / RANK_STEP)) * RANK_STEP;
}

// The rank that an agent gets from one who pushes it; 0 at the end of a chain.
fn inherited_rank(pusher: f32) -> f32 {
    return select(pusher - 1.0, 0.0, pusher - 1.0 == in_steps(pusher));
}

fn base_rank(stance: u32) -> f32 {
    return select(select(PARKED_RANK, TRAVELLING_RANK, stance >= TRAVELLING), 0.0, is_resting(stance));
}

// The rank that the agent starts the step with. One that has arrived loses that of its journey.
fn kept_rank(me: Me, signal: Signal) -> f32 {
    let base = base_rank(signal.stance);
    if is_resting(signal.stance) {
        return select(base, HOMEWARD_RANK, (signal.stance == ASIDE) & (length(own_dodge.added) > FAR_FROM_HOME * me.radius));
    }
    let is_over = (signal.stance < TRAVELLING) & (signal.own_rank >= TRAVELLING_RANK) & (seconds_waiting(me) == 0.0);
    return select(max(signal.own_rank, base), base, is_over);
}

// The rank with which a hindered agent enters the contest.
fn drawn_rank(me: Me, p: OrcaParams, stance: u32) -> f32 {
    let lot = f32(random_bits(me.id, 0u, STREAM_RANK) >> 13u);
    let standing = select(0.0, RANKS_FOR_A_CAR, p.turning_radius > 0.0) + (1.0 - p.yielding) * RANKS_FOR_PRIORITY;
    return base_rank(stance) + SIDE_RANKS + in_steps(lot + select(0.0, standing, stance >= TRAVELLING));
}

// What an agent in a queue that stands adds to its rank. It is drawn anew from time to time, so that
// bodies which wedge each other try every order.
fn impatience(me: Me, signal: Signal) -> f32 {
    let period = u32(IMPATIENT_BEATS * beat(me) / world.dt) + 1u;
    let lot = f32(random_bits(me.id, 1u + me.step / period, STREAM_RANK) >> 22u);
    return select(0.0, in_steps(lot), (-signal.report > IMPATIENT_BEATS * beat(me)) & !is_resting(signal.stance));
}

// The agent's own rank after this step. Also runs its clock of being held up.
fn next_rank(me: Me, p: OrcaParams, stance: u32, is_hindered: bool) -> f32 {
    let drawn = drawn_rank(me, p, stance);
    var rank = select(traffic.own_rank, drawn, is_hindered & (traffic.own_rank == base_rank(stance)));
    rank = select(rank, max(traffic.own_rank, drawn + LOTS), traffic.has_won);
    let is_stopped = is_standing(me, me.velocity.xy);
    let beats = world.dt / beat(me);
    let pusher = traffic.pusher;
    let is_cornered = is_stopped & pusher.is_opposed & pusher.is_standing & (pusher.rank < TOP_RANK);
    let is_blocked = is_stopped & (own_dodge.turn != 0.0);
    var held_up = max(own_dodge.held_up, 0.0);
    if is_cornered {
        held_up += beats / CORNERED_BEATS;
    } else if is_blocked {
        held_up += beats / BLOCKED_BEATS;
    } else if is_stopped & (traffic.rival_rank > 0.0) {
        held_up += beats / PASSED_BEATS;
    } else if !is_hindered & !traffic.has_rival {
        held_up = own_dodge.held_up - beats / CALM_BEATS;
    } else if !is_stopped {
        held_up = max(held_up - beats, 0.0);
    }
    // Not 1, which whole steps often add up to exactly.
    if abs(held_up) > 0.997 {
        if held_up < 0.0 {
            rank = select(base_rank(stance), rank, is_resting(stance));
        } else if is_blocked & !is_cornered {
            own_dodge.turn = -side_of(own_dodge.turn) * (TURN_BACK * beats + 0.01);
        } else if !is_resting(stance) {
            rank = in_steps(select(traffic.rival_rank, pusher.rank, is_cornered)) + TAKEOVER_RANKS;
        }
        held_up = 0.0;
    }
    own_dodge.held_up = held_up;
    return min(rank, TOP_RANK - SIDE_RANKS);
}
