#import shared/steering shared/neighbour

struct Queue {
    sight: Sight,
    margin: f32,
    time_to_target: f32,
}

struct QueueSum {
    // The most speed that would have to be shed for any neighbour in the agent's lane.
    excess: f32,
}

fn queue_see(me: Me, p: Queue, sum: QueueSum, other: Other) -> QueueSum {
    let course = unit(me.velocity);
    let aside = across(other.offset, course);
    let lane = me.radius + radius_of(other.group, body_at(other.index).id) + p.margin;
    let in_my_lane = dot(other.offset, course) > 0.0 && dot(aside, aside) < lane * lane;
    let excess = length(me.velocity) - max(dot(other.velocity, course), 0.0);
    return QueueSum(max(sum.excess, select(0.0, excess, in_my_lane)));
}

fn queue(me: Me, p: Queue, sum: QueueSum) -> Steering {
    if sum.excess == 0.0 {
        return Steering();
    }
    return reach_velocity(me, me.velocity - unit(me.velocity) * sum.excess, p.time_to_target);
}
