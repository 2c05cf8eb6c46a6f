// Events wait here, in any order, until the host takes them.
#import shared/status

struct Event {
    step: u32,
    kind: u32,
    id: u32,
    x: f32,
    y: f32,
    z: f32,
}

struct Events {
    count: atomic<u32>,
    capacity: u32,
    dropped_low: atomic<u32>,
    dropped_high: atomic<u32>,
    list: array<Event>,
}

#bind var<storage, read_write> events: Events;

fn raise(kind: u32, id: u32, position: vec3f) {
    let at = atomicAdd(&events.count, 1u);
    if at < events.capacity {
        events.list[at] = Event(status.step, kind, id, position.x, position.y, position.z);
        return;
    }
    atomicSub(&events.count, 1u);
    if atomicAdd(&events.dropped_low, 1u) == 0xffffffffu {
        atomicAdd(&events.dropped_high, 1u);
    }
}
