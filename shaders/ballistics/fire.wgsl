// Agents reload, aim and fire. The generated `weapon_target` finds what each aims at.
// needs ballistics/pool ballistics/solve shared/events shared/height targets/point

// By a berth's first slot: the inverted id of the lowest agent that fires from it in this step.
var<storage, read_write> claims: array<atomic<u32>>;

fn berth_of(gun: Gun, id: u32) -> u32 {
    var berth = id - gun.first_id;
    if CHANGING && id >= world.first_emitted_id {
        berth = gun.own_berths + (id - world.first_emitted_id) % max(gun.shared_berths, 1u);
    }
    return gun.first_slot + berth * gun.slots_in_a_berth;
}

// The timer counts steps, and keeps the fraction so that the rate of fire does not depend on dt.
fn is_loaded(me: Me, gun: Gun) -> bool {
    return recall(me, gun.timer_slot).x < 0.5;
}

@compute @workgroup_size(WORKGROUP)
fn clear_claims(@builtin(global_invocation_id) invocation: vec3u) {
    if slot_index(invocation) < POOL_SLOTS {
        atomicStore(&claims[slot_index(invocation)], 0u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn claim_berths(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let me = load_me(index);
    let gun = guns[me.group];
    if gun.shared_berths > 0u && is_loaded(me, gun) {
        atomicMax(&claims[berth_of(gun, me.id)], ~me.id);
    }
}

@compute @workgroup_size(WORKGROUP)
fn fire(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let me = load_me(index);
    let gun = guns[me.group];
    if gun.speed == 0.0 {
        return;
    }
    var wait = recall(me, gun.timer_slot).x - 1.0;
    if is_loaded(me, gun) {
        let aim = weapon_target(me);
        wait = select(0.0, wait + gun.reload_steps, aim.exists);
        if aim.exists {
            shoot(me, gun, aim);
        }
    }
    remember(me, gun.timer_slot, vec4f(wait, 0.0, 0.0, 0.0));
}

fn shoot(me: Me, gun: Gun, aim: Target) {
    var rise = gun.muzzle_height;
    if HEIGHTS {
        rise += height_of(me).z;
    }
    let muzzle = me.position + UP * rise;
    var offset = aim.offset + UP * (gun.target_height - rise);
    if VOLUME && EDGES == WRAP {
        // Projectiles do not wrap through the floor or the ceiling.
        offset.z += wrapped(me.position + aim.offset).z - me.position.z - aim.offset.z;
    }
    let shot = solve(Problem(air_of(gun), offset, aim.velocity * gun.lead, gun.speed, gun.high != 0u));
    if shot.w < 0.0 {
        raise(EVENT_NO_SOLUTION, me.id, muzzle);
        return;
    }
    var slot = berth_of(gun, me.id);
    let end = slot + gun.slots_in_a_berth;
    if CHANGING && gun.shared_berths > 0u && atomicLoad(&claims[slot]) != ~me.id {
        slot = end;
    }
    while slot < end && rounds[slot].owner != 0u {
        slot++;
    }
    if slot == end {
        atomicAdd(&status.blocked_shots, 1u);
        return;
    }
    let landing = landing_of(Flight(air_of(gun), shot.xyz), muzzle);
    let spot = in_the_world(vec3f(landing.xy, 0.0)).xy;
    rounds[slot] = Round(muzzle, me.id, shot.xyz, 0u, muzzle, me.group + 1u, spot, landing.z, 0.0, AT_THE_MUZZLE.shares);
    raise(EVENT_FIRE, me.id, muzzle);
}
