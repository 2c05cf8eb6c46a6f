// How many agents are due at each source follows from the step number alone. Their starts were drawn
// beforehand, clear of obstacles; a source cycles through its starts. `waiting` or `no_waiting`
// declares `emission_of` and `start_of`.
#import shared/me shared/events shared/texel

struct Source {
    // Agents a step, in 32.32 fixed point.
    whole_rate: u32,
    fractional_rate: u32,
    // The source emits in the steps after `first_step`, up to and including `last_step`.
    first_step: u32,
    last_step: u32,
    total: u32,
    group: u32,
    first_start: u32,
    starts: u32,
    // The agents due up to `first_step`, for a source whose rate was changed while it ran.
    emitted_before: u32,
    fraction_before: u32,
    // How many starts it tries in a step; 0 if it does not wait for room.
    @size(8) tries: u32,
}

// How many agents a source has emitted before this step, and how many it does in it.
struct Emission {
    before: u32,
    now: u32,
}

#bind var<uniform> sources: array<Source, max(SOURCES, 1u)>;
// For each start: position and orientation, velocity, and then its memory.
#bind var source_starts: texture_2d<f32>;

fn high_product(a: u32, b: u32) -> u32 {
    let low = vec2u(a, b) & vec2u(0xffffu);
    let high = vec2u(a, b) >> vec2u(16u);
    let first = high.x * low.y + ((low.x * low.y) >> 16u);
    let second = low.x * high.y + (first & 0xffffu);
    return high.x * high.y + (first >> 16u) + (second >> 16u);
}

fn due_by(source: Source, step_number: u32) -> u32 {
    let steps = clamp(step_number, source.first_step, source.last_step) - source.first_step;
    let carry = u32(steps * source.fractional_rate + source.fraction_before < source.fraction_before);
    let due = steps * source.whole_rate + high_product(steps, source.fractional_rate) + carry;
    return source.emitted_before + min(due, source.total - min(source.total, source.emitted_before));
}

// Nothing is due in the step whose number has wrapped round to 0.
fn step_before() -> u32 {
    return max(status.step, 1u) - 1u;
}

fn scheduled(source: Source) -> Emission {
    let before = due_by(source, step_before());
    return Emission(before, due_by(source, status.step) - before);
}

fn emitted_now() -> u32 {
    var sum = 0u;
    for (var which = 0u; which < SOURCES; which++) {
        sum += emission_of(which).now;
    }
    return sum;
}

// Fills an empty entry with the step's `rank`-th new agent, if there are that many.
fn emit(index: u32, rank: u32) {
    var id = world.first_emitted_id + rank;
    var left = rank;
    var start = NOBODY;
    var group = 0u;
    for (var which = 0u; which < SOURCES; which++) {
        let source = sources[which];
        let emission = emission_of(which);
        if start == NOBODY && left < emission.now {
            start = source.first_start + start_of(which, emission, left) % source.starts;
            group = source.group;
        }
        left -= min(left, emission.now);
        id += emission.before;
    }
    if start == NOBODY {
        bodies[index].id = NOBODY;
        return;
    }
    let first = start * (2u + MEMORY_FIELDS);
    let place = textureLoad(source_starts, texel(first), 0);
    motions[index] = make_motion(place.xyz, textureLoad(source_starts, texel(first + 1u), 0).xyz);
    bodies[index] = Body(id, group, place.w, 0.0);
    for (var field = 0u; field < MEMORY_FIELDS; field++) {
        memory[index * MEMORY_FIELDS + field] = textureLoad(source_starts, texel(first + 2u + field), 0);
    }
    raise(EVENT_SPAWN, id, place.xyz);
}
