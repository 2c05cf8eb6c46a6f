//! The last part of steering: what the agent wants of the crowd in this step.

use super::state::*;
use crate::cpu::shared::*;
use glam::Vec2;

/// Seconds in which an agent that has stepped aside would cover the way back.
const RETURN_SECONDS: f32 = 0.5;
/// It returns at no more than this share of its greatest speed.
const RETURN_SPEED_SHARE: f32 = 0.5;
/// It is back within this share of its radius.
const RETURN_TOLERANCE: f32 = 0.02;
/// An agent in a queue that moves is stuck only after this many seconds without progress.
const LONGEST_QUEUEING: f32 = 60.0;
/// Agents walk on from this share of the distance at which their crowd's rear is from the goal.
const FRONT_SHARE: f32 = 0.85;
/// They give up if their course misses the goal by more than this share of that distance.
const WIDEST_MISS: f32 = 0.7;
/// They stop this many radii short of being as far beyond the goal as the rear is before it.
const WALK_ON_MARGIN: f32 = 3.0;
/// One that has walked on, and then gets nowhere for this many beats, is on its way again.
const LONGEST_JOINING: f32 = 4.01;

/// Whether the agent is in the front of a crowd that is not yet centred on its goal.
fn walks_on(me: &Me, last: Signal, wanted: Vec2, to_goal: Vec2) -> bool {
    let way = unit_2d(last.claim);
    let starts = to_goal.length() < FRONT_SHARE * last.report && heads_for(way, to_goal);
    let is_on_course = way.perp_dot(to_goal).abs() < WIDEST_MISS * last.report;
    let is_in_front =
        (last.stance == WalkingOn && is_on_course) || (last.stance == Travelling && starts);
    let room = last.report - WALK_ON_MARGIN * me.radius;
    let is_near =
        to_goal.length() <= me.radius + me.max_speed * me.response_time(DEFAULT_RESPONSE_TIME);
    is_in_front
        && !is_standing(me, me.velocity.truncate())
        && (is_near
            || wanted.length() <= IDLE_SPEED_SHARE * me.max_speed
            || heads_for(wanted, to_goal))
        && room + to_goal.dot(way).min(0.0) > 0.0
}

pub(in crate::cpu) fn update_errand(me: &Me, wish: Steering, preferred_speed: f32) {
    let (last, mut dodge) = (Signal::recall(me), Dodge::recall(me));
    let velocity = me.velocity.truncate();
    // Without a behaviour that asks for a velocity, an agent would keep whatever a dodge gave it.
    let dodged = match last.stance {
        _ if me.kinematic || me.intent.get().z > 0.0 => Vec2::ZERO,
        Aside => velocity,
        _ => dodge.added,
    };
    let mut wanted = limited_2d(me.wanted_velocity(wish).truncate() - dodged, me.max_speed);
    let wants_to_stand = wanted.length().min(preferred_speed) <= IDLE_SPEED_SHARE * me.max_speed;

    let (place, scaled_distance) = me.destination.get();
    let (has_goal, to_goal) = (scaled_distance <= OUT_OF_SIGHT, me.offset_to(place).truncate());
    let moved = me.plan.space.offset_between(last.destination.extend(0.0), place).length();
    let is_same_goal = has_goal && last.destination.x < NO_PLACE && moved <= me.radius.max(0.01);
    let shift = dodge.added + velocity * me.dt;
    let is_back = shift.length() <= RETURN_TOLERANCE * me.radius
        && is_standing(me, velocity)
        && last.rank == 0.0;
    let has_gone_past =
        to_goal.dot(last.claim) < 0.0 && to_goal.dot(velocity) < 0.0 && last.rank <= last.own_rank;
    let stance = match last.stance {
        _ if is_same_goal && walks_on(me, last, wanted, to_goal) => WalkingOn,
        Settled if is_same_goal => Settled,
        _ if has_goal && to_goal.length() <= me.radius => Parked,
        // Within the radius of its target, one place is as good as another.
        Aside if wants_to_stand && !is_back && scaled_distance > 1.0 => Aside,
        _ if wants_to_stand => Idle,
        Resettling if is_same_goal => Resettling,
        Parked if is_same_goal && me.seconds_waiting() < LONGEST_JOINING * beat(me) => Parked,
        WalkingOn if is_same_goal && has_gone_past => Parked,
        _ if me.has_reached_destination() => Parked,
        _ => Travelling,
    };
    // Those in a heap keep the goal that they came to, so that one which creeps away wakes them.
    let destination = match has_goal {
        true if matches!(stance, Settled | Resettling) => last.destination,
        true => place.truncate(),
        false => Vec2::X * NO_PLACE,
    };

    dodge.added = if stance == Aside { shift } else { dodged };
    dodge.remember(me);
    wanted = match stance {
        Aside => {
            let velocity = -shift / RETURN_SECONDS.max(2.0 * me.dt);
            limited_2d(velocity, RETURN_SPEED_SHARE * me.max_speed)
        }
        WalkingOn => unit_2d(last.claim) * me.max_speed,
        _ => wanted,
    };
    let is_queueing = -last.report < 0.5 * STUCK_AFTER && me.seconds_waiting() < LONGEST_QUEUEING;
    let is_content = is_queueing || stance == Aside || me.has_reached_destination();
    // The way back is not held against an agent while it is still being pushed.
    let is_making_way = stance == Aside && last.rank > last.own_rank;
    let pursued =
        limited_2d(wanted, if is_making_way || stance == Settled { 0.0 } else { preferred_speed });
    me.update_progress(pursued.extend(0.0), is_content);
    Signal { claim: wanted, stance, destination, ..last }.remember(me);
}
