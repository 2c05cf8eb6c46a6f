// The pool of projectiles. Each shooter has a berth of slots there, found from its id.
// needs ballistics/flight shared/world

struct Round {
    start: vec3f,
    shooter: u32,
    velocity: vec3f,
    // Steps flown.
    age: u32,
    position: vec3f,
    // The shooter's group plus 1; 0 in an empty slot.
    owner: u32,
    landing: vec2f,
    // Negative if it never lands.
    landing_time: f32,
    node_time: f32,
    // The shares of the last whole sub-step.
    node: vec4f,
}

// A group's weapon; all zeros if it has none.
struct Gun {
    speed: f32,
    drag: f32,
    quadratic_drag: f32,
    high: u32,
    reload_steps: f32,
    muzzle_height: f32,
    target_height: f32,
    lead: f32,
    radius: f32,
    lifetime: f32,
    low_groups: u32,
    high_groups: u32,
    // Of those that it can hit: the largest radius and the highest speed.
    victim_radius: f32,
    victim_speed: f32,
    timer_slot: u32,
    slots_in_a_berth: u32,
    first_slot: u32,
    first_id: u32,
    own_berths: u32,
    // For the agents from sources, who take them in turn.
    shared_berths: u32,
}

var<uniform> guns: array<Gun, GROUPS>;
var<storage, read_write> rounds: array<Round>;

fn air_of(gun: Gun) -> Air {
    return Air(world.gravity, gun.drag, gun.quadratic_drag);
}

fn slot_index(invocation: vec3u) -> u32 {
    return invocation.y * POOL_WIDTH + invocation.x;
}

fn in_the_world(point: vec3f) -> vec3f {
    if EDGES == WRAP {
        return vec3f(wrapped(in_space(point)).xy, point.z);
    }
    return point;
}
