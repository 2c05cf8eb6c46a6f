// Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
// collision avoidance". `walls` or `no_walls` declares `face_walls`.
#import avoidance/nearest avoidance/solve

const STREAM_MOOD = 12u;
// Steps for which an agent keeps the random strength of its turn.
const MOOD_STEPS = 32u;
// An agent is fully hindered once it must change its velocity by its speed over this.
const WARINESS = 8.0;
// The usual turn when hindered, as the tangent of half the angle.
const SIDESTEP = 0.18;
// The most that is added at a standstill. A closed ring opens only if someone backs out of it.
const RETREAT = 1.0;
// Below this share of the preferred speed, a standstill begins.
const CRAWL = 0.1;

// All zeros for a group that does not avoid.
struct OrcaParams {
    radius: f32,
    max_neighbours: u32,
    time_horizon: f32,
    obstacle_time_horizon: f32,
    yielding: f32,
    preferred_speed: f32,
    bias: f32,
    padding: f32,
}

#bind var<uniform> orca_params: array<OrcaParams, GROUPS>;

var<private> deepest_overlap: f32;

// My part of the change that avoids an agent of `group`.
fn share_of(p: OrcaParams, group: u32) -> f32 {
    let both = p.yielding + orca_params[group].yielding;
    return select(1.0, select(0.5, p.yielding / max(both, 1e-9), both > 0.0), orca_params[group].radius > 0.0);
}

// Agents on one spot part as if each stood at this point, which is its alone.
fn stand_in(id: u32) -> vec2f {
    let bits = scramble(id);
    return vec2f(vec2i(vec2u(bits & 0xffffu, bits >> 16u)));
}

// The outward normal of the velocity obstacle where it is nearest to the relative velocity, and
// how deep inside that is. The obstacle is a cone round `offset`, cut off by a disc.
fn way_out_of_cone(offset: vec2f, relative: vec2f, radii: f32, horizon: f32, otherwise: vec2f) -> vec3f {
    let distance_squared = dot(offset, offset);
    let tangent_squared = distance_squared - radii * radii;
    let touching = tangent_squared <= TINY;
    // Bodies that overlap must part within the step.
    let haste = 1.0 / select(horizon, world.dt, touching);
    let from_disc = relative - offset * haste;
    let from_disc_squared = dot(from_disc, from_disc);
    let ahead = dot(from_disc, offset);
    let by_disc = touching | ((ahead < 0.0) & (ahead * ahead > radii * radii * from_disc_squared));

    let left = vec2f(-offset.y, offset.x);
    let tangent = sqrt(max(tangent_squared, 0.0));
    let off_side = left * select(-tangent, tangent, dot(left, relative) > 0.0) - offset * radii;
    let outward = select(off_side, from_disc, by_disc);
    let normal = normalize(select(otherwise, outward, dot(outward, outward) > TINY));
    // Both sides of the cone touch the disc, so one formula serves all three parts.
    return vec3f(normal, radii * haste - dot(from_disc, normal));
}

fn agent_plane(me: Me, p: OrcaParams, index: u32) -> HalfPlane {
    let motion = motion_at(index);
    let body = body_at(index);
    var radii = 2.0 * me.radius;
    var share = 0.5;
    if !ALIKE {
        radii = me.radius + radius_of(group_at(index), body.id);
        share = share_of(p, group_at(index));
    }
    let is_seen = index != me.index;
    let offset = offset_between(me.position, position_of(motion)).xy;
    deepest_overlap = max(deepest_overlap, select(0.0, radii - length(offset), is_seen));

    let relative = (me.velocity - velocity_of(motion)).xy;
    let way = way_out_of_cone(offset, relative, radii, p.time_horizon, stand_in(me.id) - stand_in(body.id));
    let plane = HalfPlane(way.xy, dot(way.xy, me.velocity.xy) + share * way.z);
    return select(ANYWHERE, plane, is_seen & (share > 0.0));
}

// The preferred velocity, turned to the right by as much as other agents are in its way.
fn biased(me: Me, p: OrcaParams, preferred: vec2f) -> vec2f {
    let worst = most_broken(~WALL_PLANES, HalfPlane(), preferred, 0.0).by;
    let speed = max(length(preferred), 1e-12);
    let hindrance = min(WARINESS * worst / speed, 1.0);
    let standstill = max(1.0 - length(me.velocity) / (CRAWL * speed), 0.0);
    let mood = unit_interval(random_bits(me.id, me.step / MOOD_STEPS, STREAM_MOOD));
    let turn = p.bias * hindrance * (SIDESTEP * (0.5 + mood) + RETREAT * standstill * mood * mood);
    return (preferred * (1.0 - turn * turn) + vec2f(preferred.y, -preferred.x) * 2.0 * turn) / (1.0 + turn * turn);
}

// The safe velocity that is nearest to the one that the motor would take.
fn orca(me: Me, velocity: vec3f) -> vec3f {
    let p = orca_params[me.group];
    if p.radius == 0.0 {
        return velocity;
    }
    find_nearest(me, p.radius, p.max_neighbours);
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        planes[at] = agent_plane(me, p, nearest[at].index);
    }
    face_walls(me, p.obstacle_time_horizon);
    // The bits of positive floats are in the order of their values.
    if bitcast<u32>(deepest_overlap) > atomicLoad(&status.worst_overlap) && deepest_overlap > 0.0 {
        atomicMax(&status.worst_overlap, bitcast<u32>(deepest_overlap));
    }
    return vec3f(solve(biased(me, p, limited(velocity, p.preferred_speed).xy), me.max_speed), 0.0);
}
