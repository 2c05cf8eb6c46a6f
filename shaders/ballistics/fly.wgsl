// Each projectile flies for a step. `hits` or `no_hits` declares `first_hit`, `tally_hits` or
// `no_tallies` declares `tally_hit`, and `cover` or `no_cover` declares `fraction_in_the_open`.
#import ballistics/pool shared/events shared/body shared/work_list

// A projectile's path through one step, or through the part of the step before it lands.
struct FlightSegment {
    start: vec3f,
    travel: vec3f,
    seconds: f32,
    shooter: u32,
}

struct ProjectileHit {
    // NOBODY if no agent was hit.
    id: u32,
    index: u32,
    // The fraction of the segment flown before the hit.
    fraction: f32,
}

const NO_HIT = ProjectileHit(NOBODY, 0u, 2.0);

@compute @workgroup_size(WORKGROUP)
fn list_projectiles(@builtin(global_invocation_id) invocation: vec3u) {
    let entry = entry_index(invocation);
    if entry < POOL_SIZE && projectile_pool[entry].owner != 0u {
        add_work(entry);
    }
}

@compute @workgroup_size(WORKGROUP)
fn fly(@builtin(global_invocation_id) invocation: vec3u) {
    let entry = listed_work(invocation);
    if entry == NO_WORK {
        return;
    }
    var shot = projectile_pool[entry];
    let weapon = weapon_params[shot.owner - 1u];
    let flight = Flight(air_of(weapon), shot.velocity);
    let began = f32(shot.age) * world.dt;
    shot.age++;
    var now = min(f32(shot.age) * world.dt, weapon.lifetime);
    let lands = shot.landing_time >= 0.0 && shot.landing_time <= now;
    now = select(now, shot.landing_time, lands);

    let known = Progress(shot.node, shot.node_time);
    let node = node_before(flight, known, now, MAX_SUB_STEPS);
    let before = flight_travel(flight, coefficients_at(flight, known, began));
    let after = flight_travel(flight, coefficients_at(flight, node, now));
    let segment = FlightSegment(shot.position, after - before, now - began, shot.shooter);
    var hit = NO_HIT;
    var in_the_open = 2.0;
    if node.time >= 0.0 {
        in_the_open = fraction_in_the_open(weapon, segment.start, segment.travel);
        hit = first_hit(weapon, segment);
    }
    let is_stopped = in_the_open <= 1.0;
    if hit.id != NOBODY && hit.fraction <= in_the_open {
        raise_by(EVENT_HIT, hit.id, in_the_world(segment.start + segment.travel * hit.fraction), shot.shooter);
        tally_hit(weapon, hit.index);
    } else if is_stopped {
        raise(EVENT_IMPACT, shot.shooter, in_the_world(segment.start + segment.travel * in_the_open));
    } else if lands {
        raise(EVENT_IMPACT, shot.shooter, vec3f(shot.landing, 0.0));
    }
    shot.position = in_the_world(shot.start + after);
    shot.node = node.coefficients;
    shot.node_time = node.time;
    if hit.id != NOBODY || is_stopped || lands || now >= weapon.lifetime || node.time < 0.0 {
        shot = PoolEntry();
    }
    projectile_pool[entry] = shot;
}
