// The agents that `reload` has listed aim and fire.
#import ballistics/aim ballistics/timer shared/events shared/height shared/texel shared/work_list

#bind var aims: texture_2d<f32>;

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
    let index = listed_work(invocation);
    if index == NO_WORK {
        return;
    }
    let me = load_me(index);
    let weapon = weapon_params[me.group];
    let to_target = textureLoad(aims, texel(2u * index), 0).xyz;
    let has_fired = shoot(me, weapon, to_target, textureLoad(aims, texel(2u * index + 1u), 0).xyz);
    set_timer(me, weapon, select(holding_steps(weapon), steps_left(me, weapon) + weapon.reload_steps, has_fired));
}

// Returns false if the agent holds its fire.
fn shoot(me: Me, weapon: WeaponParams, to_target: vec3f, target_velocity: vec3f) -> bool {
    var rise = weapon.muzzle_height;
    if HAS_HEIGHT {
        rise += height_of(me).z;
    }
    let muzzle = me.position + UP * rise;
    var offset = to_target + UP * (weapon.target_height - rise);
    if VOLUME && EDGES == WRAP {
        // Projectiles do not wrap through the floor or the ceiling.
        offset.z += wrapped(me.position + to_target).z - me.position.z - to_target.z;
    }
    let shot = choose_shot(weapon, muzzle, Problem(air_of(weapon), offset, target_velocity * weapon.lead, weapon.speed, weapon.high != 0u));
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
