// What an agent in a crowd remembers, in the fields `claim`, `errand` and `dodge`.
#import shared/progress shared/steering

// An agent's stance. It wants to stand, and is where it was:
const IDLE = 0u;
// It wants to stand, but has made way and will go back.
const ASIDE = 1u;
// It rests in the heap round its goal.
const SETTLED = 2u;
// It is at its goal or has been there, so those still on their way go first.
const PARKED = 3u;
// It had settled, and has found room to go on.
const RESETTLING = 4u;
const TRAVELLING = 5u;
// It is in the front of a crowd, and goes past the goal to leave room for the rest.
const WALKING_ON = 6u;

// Below this share of an agent's greatest speed, it takes a body to be standing.
const STANDING_BODY_SPEED_SHARE = 0.1;
// Times are given for an agent that covers this many radii in a second or less.
const RADII_IN_A_BEAT = 4.0;
const LONGEST_BEAT = 10.0;

// The part that neighbours can read.
struct Signal {
    // The velocity that it asks room for. Between steering and integration, the one that it wants.
    claim: vec2f,
    // Its own rank, or the one that it has inherited from whoever pushes it.
    rank: f32,
    stance: u32,
    // `NO_PLACE` in x if there is none.
    destination: vec2f,
    // For a settled agent, how many deep it stands in the heap.
    own_rank: f32,
    // While it gets on, how far from the goal the rear of its crowd is. While it waits, minus the
    // seconds for which its queue has stood.
    report: f32,
}

// The part that the agent keeps to itself.
struct DodgeState {
    // What avoidance has added to its velocity; while it stands aside, to its position.
    added: vec2f,
    // The angle by which it goes round those who will not move.
    turn: f32,
    // Rises to 1 while it stands in a hold-up, and falls to −1 while it is free.
    held_up: f32,
}

fn signal_from(claim: vec4f, errand: vec4f) -> Signal {
    return Signal(claim.xy, claim.z, min(u32(max(claim.w, 0.0)), WALKING_ON), errand.xy, errand.z, errand.w);
}

fn recall_signal(me: Me) -> Signal {
    return signal_from(recall(me, CLAIM_FIELD), recall(me, ERRAND_FIELD));
}

fn remember_signal(me: Me, signal: Signal) {
    remember(me, CLAIM_FIELD, vec4f(signal.claim, signal.rank, f32(signal.stance)));
    remember(me, ERRAND_FIELD, vec4f(signal.destination, signal.own_rank, signal.report));
}

fn recall_dodge(me: Me) -> DodgeState {
    let stored = recall(me, DODGE_FIELD);
    return DodgeState(stored.xy, stored.z, stored.w);
}

fn remember_dodge(me: Me, state: DodgeState) {
    remember(me, DODGE_FIELD, vec4f(state.added, state.turn, state.held_up));
}

// Whether it has no wish to be anywhere else.
fn is_resting(stance: u32) -> bool {
    return stance <= SETTLED;
}

// Whether it has been at its goal, or in the heap round it.
fn has_joined(stance: u32) -> bool {
    return (stance >= SETTLED) & (stance <= RESETTLING);
}

fn is_standing(me: Me, velocity: vec2f) -> bool {
    return length(velocity) <= STANDING_BODY_SPEED_SHARE * me.max_speed;
}

// The seconds in which an agent's patience is measured: one, or more for a large, slow body.
fn beat(me: Me) -> f32 {
    return clamp(RADII_IN_A_BEAT * me.radius / max(me.max_speed, 1e-9), 1.0, LONGEST_BEAT);
}

fn heads_for(wanted: vec2f, offset: vec2f) -> bool {
    return dot(wanted, offset) > 0.99 * length(wanted) * length(offset);
}

fn unit_2d(vector: vec2f) -> vec2f {
    return unit(vec3f(vector, 0.0)).xy;
}

fn limited_2d(vector: vec2f, most: f32) -> vec2f {
    return limited(vec3f(vector, 0.0), most).xy;
}

// A quarter turn to the left.
fn perp(vector: vec2f) -> vec2f {
    return vec2f(-vector.y, vector.x);
}

fn perp_dot(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn turned_2d(vector: vec2f, angle: f32) -> vec2f {
    let by = heading(angle);
    return select(vector * by.x + perp(vector) * by.y, vector, angle == 0.0);
}
