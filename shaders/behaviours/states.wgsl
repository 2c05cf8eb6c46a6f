// The memory field holds the current state, and the steps spent in it. Generated code tests the
// state's conditions in order, then blends the behaviours of the state that results.
#import shared/neighbour shared/steering targets/point

struct StateTimer {
    state: u32,
    steps: f32,
}

fn recall_state_timer(me: Me, memory_field: u32) -> StateTimer {
    let stored = recall(me, memory_field);
    return StateTimer(u32(stored.x), stored.y);
}

fn tick_state_timer(me: Me, memory_field: u32, timer: StateTimer) {
    remember(me, memory_field, vec4f(f32(timer.state), timer.steps + f32(held_steps), 0.0, 0.0));
}

struct WhenNear {
    aim: Target,
    distance: f32,
}

fn when_near(me: Me, p: WhenNear, timer: StateTimer) -> bool {
    return p.aim.exists && length(p.aim.offset) < p.distance;
}

alias WhenFar = WhenNear;

fn when_far(me: Me, p: WhenFar, timer: StateTimer) -> bool {
    return !when_near(me, p, timer);
}

struct WhenNeighbours {
    sight: Sight,
    at_least: f32,
    at_most: f32,
}

struct WhenNeighboursSum {
    count: f32,
}

fn when_neighbours_see(me: Me, p: WhenNeighbours, sum: WhenNeighboursSum, other: Other) -> WhenNeighboursSum {
    return WhenNeighboursSum(sum.count + 1.0);
}

fn when_neighbours(me: Me, p: WhenNeighbours, sum: WhenNeighboursSum) -> bool {
    let count = sum.count * f32(sample_stride);
    return is_within_bounds(count, p.at_least, p.at_most);
}

struct WhenAfter {
    seconds: f32,
}

// The hundredth keeps rounding from adding a step to a whole number of them.
fn when_after(me: Me, p: WhenAfter, timer: StateTimer) -> bool {
    return (timer.steps + 0.01) * world.dt >= p.seconds;
}

struct WhenAttribute {
    at_least: f32,
    at_most: f32,
    index: u32,
}

fn when_attribute(me: Me, p: WhenAttribute, timer: StateTimer) -> bool {
    return is_within_bounds(attribute_of(me.index, p.index), p.at_least, p.at_most);
}

fn when_hit(me: Me, timer: StateTimer) -> bool {
    return recall(me, HIT_FIELD).x != 0.0;
}

struct WhenArrived {
    aim: Target,
    distance: f32,
    speed: f32,
}

fn when_arrived(me: Me, p: WhenArrived, timer: StateTimer) -> bool {
    return p.aim.exists && length(p.aim.offset) <= p.distance && length(me.velocity - p.aim.velocity) <= p.speed;
}
