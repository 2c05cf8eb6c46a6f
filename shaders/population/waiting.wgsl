// Sources that wait for room. One with agents due tries some of its starts in each step. Agents strike
// out the tries that they may reach in the step, then tries strike out the later ones that they touch,
// and the agents that wait take the first of those that are left.
#import population/sources shared/neighbour

const MAX_TRIES = 256u;
const TRY_WORDS = MAX_TRIES / 32u;
// Keeps rounding from hiding a start at the edge of its box.
const ENTRANCE_MARGIN = 1.1;

struct Entrance {
    center: vec3f,
    radius: f32,
    @size(16) half_size: vec3f,
}

// The arrays have a bit for each try.
struct Tries {
    occupied: array<atomic<u32>, TRY_WORDS>,
    contested: array<atomic<u32>, TRY_WORDS>,
    admitted: array<u32, TRY_WORDS>,
    emission: Emission,
}

#bind var<uniform> entrances: array<Entrance, SOURCES>;
#bind var<storage, read_write> source_tries: array<Tries>;
// How many agents were due before this step and have not started.
#bind var<storage, read_write> source_waiting: array<u32>;

// What the source would emit if there were room for all.
fn demand_of(which: u32) -> Emission {
    let due = scheduled(sources[which]);
    let waiting = select(0u, min(source_waiting[which], due.before), sources[which].tries > 0u);
    return Emission(due.before - waiting, due.now + waiting);
}

fn tries_of(which: u32) -> u32 {
    return select(0u, sources[which].tries, demand_of(which).now > 0u);
}

fn tried_start(which: u32, attempt: u32) -> u32 {
    return status.step * sources[which].tries + attempt;
}

fn tried_place(which: u32, attempt: u32) -> vec3f {
    let start = sources[which].first_start + tried_start(which, attempt) % sources[which].starts;
    return textureLoad(source_starts, texel(start * (2u + MEMORY_FIELDS)), 0).xyz;
}

// How many of the source's tries a body here needs to be compared with: all or none.
fn tries_near(which: u32, place: vec3f, radius: f32) -> u32 {
    let entrance = entrances[which];
    let reach = ENTRANCE_MARGIN * (entrance.half_size + entrance.radius + radius);
    if any(abs(offset_between(entrance.center, place)) > reach) {
        return 0u;
    }
    return tries_of(which);
}

fn touches_try(which: u32, attempt: u32, place: vec3f, radius: f32) -> bool {
    let radii = entrances[which].radius + radius;
    return length_squared(offset_between(place, tried_place(which, attempt))) < radii * radii;
}

fn is_occupied(which: u32, attempt: u32) -> bool {
    return ((atomicLoad(&source_tries[which].occupied[attempt / 32u]) >> (attempt % 32u)) & 1u) != 0u;
}

@compute @workgroup_size(WORKGROUP)
fn mark_occupied(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= status.alive || group_at(index) >= OWN_GROUPS {
        return;
    }
    let group = group_at(index);
    let motion = motion_at(index);
    let speeds = limit_ranges[group].max_speed;
    let travel = max(speeds.x + speeds.y, length(velocity_of(motion))) * world.dt;
    let reach = radius_of(group, body_at(index).id) + travel;
    for (var which = 0u; which < SOURCES; which++) {
        let tries = tries_near(which, position_of(motion), reach);
        for (var attempt = 0u; attempt < tries; attempt++) {
            if touches_try(which, attempt, position_of(motion), reach) {
                atomicOr(&source_tries[which].occupied[attempt / 32u], 1u << (attempt % 32u));
            }
        }
    }
}

// Sources take turns to come first, so that those which share a place all get some of it.
fn source_in_turn(turn: u32) -> u32 {
    return (status.step % SOURCES + turn) % SOURCES;
}

@compute @workgroup_size(WORKGROUP)
fn mark_contested(@builtin(global_invocation_id) invocation: vec3u) {
    let own_turn = invocation_index(invocation) / MAX_TRIES;
    let own_attempt = invocation_index(invocation) % MAX_TRIES;
    let own = source_in_turn(own_turn);
    if own_turn >= SOURCES || own_attempt >= tries_of(own) {
        return;
    }
    let place = tried_place(own, own_attempt);
    var is_contested = false;
    for (var turn = 0u; turn <= own_turn; turn++) {
        let which = source_in_turn(turn);
        let earlier = select(tries_near(which, place, entrances[own].radius), own_attempt, turn == own_turn);
        for (var attempt = 0u; attempt < earlier && !is_contested; attempt++) {
            is_contested = !is_occupied(which, attempt) && touches_try(which, attempt, place, entrances[own].radius);
        }
    }
    atomicOr(&source_tries[own].contested[own_attempt / 32u], u32(is_contested) << (own_attempt % 32u));
}

@compute @workgroup_size(1)
fn admit() {
    // Those who cannot wait get the empty entries first.
    var room = world.agent_count - status.alive;
    for (var which = 0u; which < SOURCES; which++) {
        room -= select(min(demand_of(which).now, room), 0u, sources[which].tries > 0u);
    }
    for (var turn = 0u; turn < SOURCES; turn++) {
        let which = source_in_turn(turn);
        let demand = demand_of(which);
        let tries = tries_of(which);
        var free = 0u;
        for (var word = 0u; word < TRY_WORDS; word++) {
            let struck_out = atomicExchange(&source_tries[which].occupied[word], 0u) | atomicExchange(&source_tries[which].contested[word], 0u);
            let tried = min(tries - min(tries, 32u * word), 32u);
            let left = ~struck_out & select((1u << (tried % 32u)) - 1u, 0xffffffffu, tried == 32u);
            source_tries[which].admitted[word] = left;
            free += countOneBits(left);
        }
        let admitted = min(min(free, demand.now), room);
        room -= admitted;
        let now = select(demand.now, admitted, sources[which].tries > 0u);
        source_tries[which].emission = Emission(demand.before, now);
        source_waiting[which] = demand.now - now;
    }
}

fn emission_of(which: u32) -> Emission {
    return source_tries[which].emission;
}

// The start of the step's `rank`-th agent of a source, counted round and round.
fn start_of(which: u32, emission: Emission, rank: u32) -> u32 {
    var passed = 0u;
    for (var attempt = 0u; attempt < sources[which].tries; attempt++) {
        passed += (source_tries[which].admitted[attempt / 32u] >> (attempt % 32u)) & 1u;
        if passed > rank {
            return tried_start(which, attempt);
        }
    }
    return emission.before + rank;
}
