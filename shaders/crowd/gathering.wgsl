// What passes from agent to agent through a crowd: where its rear is, and whether its queue moves.
#import crowd/neighbours

// Agents with one goal are companions within this gap, in sums of their radii.
const COMPANION_GAP = 2.0;
// With fewer companions than this, an agent is part of a file and not of a crowd.
const CROWD_COMPANIONS = 5u;
// The same gap for those that an agent queues behind.
const QUEUE_GAP = 4.0;
// Seconds without progress after which an agent reports on its queue.
const QUEUEING_AFTER = 1.01;

fn update_report(me: Me, p: OrcaParams, last: Signal, is_in_the_open: bool) -> Signal {
    var signal = last;
    let own = party_of(me, vec2f(), signal, p);
    let waiting = seconds_waiting(me);
    var queue_stood = waiting;
    var rear = signal.report;
    var companions = 0u;
    var together = signal.claim;
    var is_interrupted = false;
    let is_walker = (p.turning_radius == 0.0) & (p.cannot_yield == 0u);
    let is_heading_there = heads_for(signal.claim, own.goal);
    let is_bound_there = (own.stance == WALKING_ON) | ((own.stance == TRAVELLING) & is_heading_there);
    let gathers = is_bound_there & has_goal(own) & is_walker & is_in_the_open & !own.leaves_on_arrival;
    let listens = gathers | (own.stance == WALKING_ON) | (waiting > QUEUEING_AFTER);
    for (var left = select(0u, seen_entries, listens); left != 0u; left = without_first(left)) {
        let it = first_neighbour(me, left);
        let is_travelling = it.signal.stance >= TRAVELLING;
        let waits_for_it = (it.signal.rank > signal.rank) | (dot(it.offset, signal.claim) > 0.0);
        if is_travelling & waits_for_it & (it.gap < QUEUE_GAP * it.radii + p.turning_radius) {
            queue_stood = min(queue_stood, max(-it.signal.report, 0.0) + world.dt);
        }
        // Others would deflect a crowd that walks on, and nothing would bring it back.
        let is_one_of_us = shares_goal(own, it.party, it.radii);
        is_interrupted |= !is_one_of_us;
        if is_one_of_us & (it.gap < COMPANION_GAP * it.radii) {
            companions += 1u;
            together += select(vec2f(), it.signal.claim, it.signal.report > 0.0);
            is_interrupted |= has_joined(it.signal.stance);
            rear = select(rear, max(rear, it.signal.report), is_travelling);
        }
    }
    // What was heard is a step old, and fades unless the rear repeats it.
    rear = max(rear - me.max_speed * world.dt, 0.0);
    rear = select(rear, max(rear, distance_left(own)), (companions >= CROWD_COMPANIONS) & is_heading_there);
    // Side by side, and not all through one point, the crowd keeps its width.
    signal.claim = select(signal.claim, unit_2d(together) * me.max_speed, own.stance == WALKING_ON);
    signal.report = select(select(0.0, rear, gathers & !is_interrupted), -queue_stood, waiting > QUEUEING_AFTER);
    return signal;
}
