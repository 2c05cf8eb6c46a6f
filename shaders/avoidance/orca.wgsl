// Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
// collision avoidance". `walls` or `no_walls` declares `add_wall_planes`.
#import avoidance/nearest avoidance/params avoidance/solve

var<private> deepest_overlap: f32;

// This agent's share of the velocity change that avoids an agent of `group`.
fn responsibility(p: OrcaParams, group: u32) -> f32 {
    let total_yielding = p.yielding + orca_params[group].yielding;
    return select(1.0, select(0.5, p.yielding / max(total_yielding, 1e-9), total_yielding > 0.0), orca_params[group].radius > 0.0);
}

// A point unique to the id. Coincident agents separate as if each stood at its own such point.
fn tie_break_point(id: u32) -> vec2f {
    let bits = scramble(id);
    return vec2f(vec2i(vec2u(bits & 0xffffu, bits >> 16u)));
}

// The outward normal of the velocity obstacle where it is nearest to the relative velocity, and how
// deep inside the obstacle that velocity is. The obstacle is a cone round `offset`, cut off by a
// disc.
fn cone_exit(offset: vec2f, relative: vec2f, radii: f32, horizon: f32, otherwise: vec2f) -> vec3f {
    let distance_squared = dot(offset, offset);
    let tangent_squared = distance_squared - radii * radii;
    let touching = tangent_squared <= TINY;
    // Bodies that overlap must part within the step.
    let inverse_time = 1.0 / select(horizon, world.dt, touching);
    let from_disc = relative - offset * inverse_time;
    let from_disc_squared = dot(from_disc, from_disc);
    let ahead = dot(from_disc, offset);
    let by_disc = touching | ((ahead < 0.0) & (ahead * ahead > radii * radii * from_disc_squared));

    let left = vec2f(-offset.y, offset.x);
    let tangent = sqrt(max(tangent_squared, 0.0));
    let side_normal = left * select(-tangent, tangent, dot(left, relative) > 0.0) - offset * radii;
    let outward = select(side_normal, from_disc, by_disc);
    let normal = normalize(select(otherwise, outward, dot(outward, outward) > TINY));
    // Both sides of the cone touch the disc, so one formula serves all three parts.
    return vec3f(normal, radii * inverse_time - dot(from_disc, normal));
}

fn agent_plane(me: Me, p: OrcaParams, index: u32) -> HalfPlane {
    let motion = motion_at(index);
    let body = body_at(index);
    var radii = 2.0 * me.radius;
    var share = 0.5;
    if !ALIKE {
        radii = me.radius + radius_of(group_at(index), body.id);
        share = responsibility(p, group_at(index));
    }
    let is_seen = index != me.index;
    let offset = offset_between(me.position, position_of(motion)).xy;
    deepest_overlap = max(deepest_overlap, select(0.0, radii - length(offset), is_seen));

    let relative = (me.velocity - velocity_of(motion)).xy;
    let exit = cone_exit(offset, relative, radii, p.time_horizon, tie_break_point(me.id) - tie_break_point(body.id));
    let plane = HalfPlane(exit.xy, dot(exit.xy, me.velocity.xy) + share * exit.z);
    return select(UNCONSTRAINED, plane, is_seen & (share > 0.0));
}

fn count_overlap() {
    // The bits of positive floats are in the order of their values.
    if bitcast<u32>(deepest_overlap) > atomicLoad(&status.worst_overlap) && deepest_overlap > 0.0 {
        atomicMax(&status.worst_overlap, bitcast<u32>(deepest_overlap));
    }
}

// The safe velocity that is nearest to the one that the motor would take.
fn orca(me: Me, velocity: vec3f) -> vec3f {
    let p = orca_params[me.group];
    if p.radius == 0.0 {
        return velocity;
    }
    find_nearest(me, p.radius, p.max_neighbours, false);
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        planes[at] = agent_plane(me, p, nearest[at].index);
    }
    add_wall_planes(me, p);
    count_overlap();
    return vec3f(solve(limited(velocity, p.preferred_speed).xy, me.max_speed, true), 0.0);
}
