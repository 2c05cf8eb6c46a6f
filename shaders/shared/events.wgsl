// Events wait here, in any order, until the host takes them.
#import shared/status

struct Events {
    count: atomic<u32>,
    capacity: u32,
    dropped_low: atomic<u32>,
    dropped_high: atomic<u32>,
    // For each event: its step, kind, id and position; and, where shots can hit, who fired.
    words: array<u32>,
}

#bind var<storage, read_write> events: Events;

fn raise(kind: u32, id: u32, position: vec3f) {
    raise_by(kind, id, position, 0u);
}

fn raise_by(kind: u32, id: u32, position: vec3f, shooter: u32) {
    let at = atomicAdd(&events.count, 1u);
    if at < events.capacity {
        let first = at * EVENT_WORDS;
        let bits = bitcast<vec3u>(position);
        events.words[first] = status.step;
        events.words[first + 1u] = kind;
        events.words[first + 2u] = id;
        events.words[first + 3u] = bits.x;
        events.words[first + 4u] = bits.y;
        events.words[first + 5u] = bits.z;
        if EVENT_WORDS > 6u {
            events.words[first + 6u] = shooter;
        }
        return;
    }
    atomicSub(&events.count, 1u);
    if atomicAdd(&events.dropped_low, 1u) == 0xffffffffu {
        atomicAdd(&events.dropped_high, 1u);
    }
}
