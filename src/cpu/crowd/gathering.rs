//! What passes from agent to agent through a crowd: where its rear is, and whether its queue moves.

use super::neighbours::{Neighbour, Party};
use super::state::*;
use crate::compile::OrcaParams;
use crate::cpu::shared::*;
use glam::Vec2;

/// Agents with one goal are companions within this gap, in sums of their radii.
const COMPANION_GAP: f32 = 2.0;
/// With fewer companions than this, an agent is part of a file and not of a crowd.
const CROWD_COMPANIONS: u32 = 5;
/// The same gap for those that an agent queues behind.
const QUEUE_GAP: f32 = 4.0;
/// Seconds without progress after which an agent reports on its queue.
const QUEUEING_AFTER: f32 = 1.01;

pub(super) fn update_report(
    me: &Me,
    p: &OrcaParams,
    signal: &mut Signal,
    seen: &[Neighbour],
    is_in_the_open: bool,
) {
    let (own, waiting) = (Party::new(me, Vec2::ZERO, *signal, p), me.seconds_waiting());
    let (mut queue_stood, mut rear) = (waiting, signal.report);
    let (mut companions, mut together, mut is_interrupted) = (0, signal.claim, false);
    let is_walker = p.turning_radius == 0.0 && p.cannot_yield == 0;
    let is_heading_there = heads_for(signal.claim, own.goal);
    let gathers = (own.stance == WalkingOn || (own.stance == Travelling && is_heading_there))
        && own.has_goal()
        && is_walker
        && is_in_the_open
        && !own.leaves_on_arrival;
    let is_queueing = waiting > QUEUEING_AFTER;
    let listens = gathers || own.stance == WalkingOn || is_queueing;
    for it in if listens { seen } else { &[] } {
        let (theirs, is_travelling) = (it.signal, it.signal.stance >= Travelling);
        let is_in_queue = || it.gap < QUEUE_GAP * it.radii + p.turning_radius;
        let waits_for_it = || theirs.rank > signal.rank || it.offset.dot(signal.claim) > 0.0;
        if is_queueing && is_travelling && waits_for_it() && is_in_queue() {
            queue_stood = queue_stood.min((-theirs.report).max(0.0) + me.dt);
        }
        // Others would deflect a crowd that walks on, and nothing would bring it back.
        let is_one_of_us = own.shares_goal(it.party, it.radii);
        is_interrupted |= !is_one_of_us;
        if is_one_of_us && it.gap < COMPANION_GAP * it.radii {
            companions += 1;
            together += if theirs.report > 0.0 { theirs.claim } else { Vec2::ZERO };
            is_interrupted |= theirs.stance.has_joined();
            rear = if is_travelling { rear.max(theirs.report) } else { rear };
        }
    }
    // What was heard is a step old, and fades unless the rear repeats it.
    rear = (rear - me.max_speed * me.dt).max(0.0);
    if companions >= CROWD_COMPANIONS && is_heading_there {
        rear = rear.max(own.distance_left());
    }
    if own.stance == WalkingOn {
        // Side by side, and not all through one point, the crowd keeps its width.
        signal.claim = unit_2d(together) * me.max_speed;
    }
    signal.report = match gathers && !is_interrupted {
        _ if is_queueing => -queue_stood,
        true => rear,
        false => 0.0,
    };
}
