// Agents reload, aim and fire. The generated `weapon_target` finds what each aims at.
#import ballistics/aim shared/events shared/height targets/point

// Seconds after which an agent that holds its fire looks again, unless it reloads sooner.
const HOLDING_SECONDS = 0.1;

// At a pool block's first entry: the lowest id, with its bits inverted, among the loaded agents
// that use the block. Of those that share a block, only that agent may fire in this step.
#bind var<storage, read_write> block_claims: array<atomic<u32>>;

// The first entry of the agent's pool block.
fn block_of(weapon: WeaponParams, id: u32) -> u32 {
    var block = id - weapon.first_id;
    if CHANGING && id >= world.first_emitted_id {
        block = weapon.own_blocks + (id - world.first_emitted_id) % max(weapon.shared_blocks, 1u);
    }
    return weapon.first_entry + block * weapon.block_size;
}

// The timer counts steps, and keeps the fraction so that the rate of fire does not depend on dt.
fn is_loaded(me: Me, weapon: WeaponParams) -> bool {
    return recall(me, weapon.timer_field).x < 0.5;
}

@compute @workgroup_size(WORKGROUP)
fn clear_claims(@builtin(global_invocation_id) invocation: vec3u) {
    if entry_index(invocation) < POOL_SIZE {
        atomicStore(&block_claims[entry_index(invocation)], 0u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn claim_blocks(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let me = load_me(index);
    let weapon = weapon_params[me.group];
    if weapon.shared_blocks > 0u && is_loaded(me, weapon) {
        atomicMax(&block_claims[block_of(weapon, me.id)], ~me.id);
    }
}

@compute @workgroup_size(WORKGROUP)
fn fire(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let me = load_me(index);
    let weapon = weapon_params[me.group];
    if weapon.speed == 0.0 {
        return;
    }
    var wait = recall(me, weapon.timer_field).x - 1.0;
    if is_loaded(me, weapon) {
        let aim = weapon_target(me);
        if !aim.exists {
            wait = 0.0;
        } else if shoot(me, weapon, aim) {
            wait += weapon.reload_steps;
        } else {
            wait = floor(min(HOLDING_SECONDS / world.dt, weapon.reload_steps) - 0.99);
        }
    }
    remember(me, weapon.timer_field, vec4f(wait, 0.0, 0.0, 0.0));
}

// Returns false if the agent holds its fire.
fn shoot(me: Me, weapon: WeaponParams, aim: Target) -> bool {
    if length_squared(aim.offset) > weapon.range * weapon.range {
        return false;
    }
    var rise = weapon.muzzle_height;
    if HAS_HEIGHT {
        rise += height_of(me).z;
    }
    let muzzle = me.position + UP * rise;
    var offset = aim.offset + UP * (weapon.target_height - rise);
    if VOLUME && EDGES == WRAP {
        // Projectiles do not wrap through the floor or the ceiling.
        offset.z += wrapped(me.position + aim.offset).z - me.position.z - aim.offset.z;
    }
    let shot = choose_shot(weapon, muzzle, Problem(air_of(weapon), offset, aim.velocity * weapon.lead, weapon.speed, weapon.high != 0u));
    if shot.w == BLOCKED_SHOT {
        return false;
    }
    if shot.w < 0.0 {
        raise(EVENT_NO_SOLUTION, me.id, muzzle);
        return true;
    }
    var entry = block_of(weapon, me.id);
    let end = entry + weapon.block_size;
    if CHANGING && weapon.shared_blocks > 0u && atomicLoad(&block_claims[entry]) != ~me.id {
        entry = end;
    }
    while entry < end && projectile_pool[entry].owner != 0u {
        entry++;
    }
    if entry == end {
        atomicAdd(&status.blocked_shots, 1u);
        return true;
    }
    let landing = landing_of(Flight(air_of(weapon), shot.xyz), muzzle);
    let spot = in_the_world(vec3f(landing.xy, 0.0)).xy;
    projectile_pool[entry] = PoolEntry(muzzle, me.id, shot.xyz, 0u, muzzle, me.group + 1u, spot, landing.z, 0.0, AT_THE_MUZZLE.coefficients);
    raise(EVENT_FIRE, me.id, muzzle);
    return true;
}
