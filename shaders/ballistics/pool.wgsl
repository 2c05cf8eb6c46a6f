// The pool of projectiles. Each shooter has a block of entries there, found from its id.
#import ballistics/flight shared/world

struct PoolEntry {
    start: vec3f,
    shooter: u32,
    velocity: vec3f,
    // Steps flown.
    age: u32,
    position: vec3f,
    // The shooter's group plus 1; 0 in an empty entry.
    owner: u32,
    landing: vec2f,
    // Negative if it never lands.
    landing_time: f32,
    node_time: f32,
    // The flight's coefficients at `node_time`, the end of the last whole sub-step.
    node: vec4f,
}

// A group's weapon; all zeros if it has none.
struct WeaponParams {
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
    // The largest radius and the highest speed among the agents that the weapon can hit.
    victim_radius: f32,
    victim_speed: f32,
    timer_field: u32,
    block_size: u32,
    first_entry: u32,
    first_id: u32,
    own_blocks: u32,
    // The blocks for agents added during the run, which share them by id modulo this count.
    shared_blocks: u32,
    // Below `speed` if a shot takes the least speed that reaches.
    least_speed: f32,
    range: f32,
    is_blocked: u32,
    // Which of an agent's tallies counts its hits.
    tally: u32,
}

#bind var<uniform> weapon_params: array<WeaponParams, GROUPS>;
#bind var<storage, read_write> projectile_pool: array<PoolEntry>;

fn air_of(weapon: WeaponParams) -> Air {
    return Air(world.gravity, weapon.drag, weapon.quadratic_drag);
}

fn entry_index(invocation: vec3u) -> u32 {
    return invocation.y * POOL_WIDTH + invocation.x;
}

fn in_the_world(point: vec3f) -> vec3f {
    if EDGES == WRAP {
        return vec3f(wrapped(in_space(point)).xy, point.z);
    }
    return point;
}
