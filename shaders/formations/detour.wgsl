// Leads a member to its slot among walls. One that can walk straight to neither its slot nor its
// anchor heads for a waypoint, which runs ahead along the walls for as far as the member can see.
// It keeps its side until the straight way gets nearer to the goal than it did before, as in the
// DistBug method. The detour field is zero without a detour, and otherwise holds:
//   xy  the waypoint
//   z   the side, times how near to the goal the straight way has got; 0 if there is no way round
//   w   the seconds for which the member has been out of sight
#import formations/outline shared/work_list

// A member that slides along a wall must still see along it.
const SIGHT_RADII = 0.98;
const STRIDES_IN_A_STEP = 3u;
// While there is no way round.
const STEPS_BETWEEN_SCOUTING = 16u;
// While there is no way round, the seconds count this many times.
const WALLED_IN_HASTE = 4.0;
// A goal may jump, so a detour starts afresh after so many seconds, and whenever they have doubled.
const FIRST_FRESH_START = 32.0;
// A member would brake for a waypoint that is nearer than this many clearances.
const LEAST_LEAD = 3.0;

fn blocked_walk(me: Me, offset: vec3f) -> f32 {
    return blocked_length(me, vec3f(), offset, SIGHT_RADII * me.radius);
}

// Updates the detour field, and returns the offset to the waypoint; zero if there is no way round.
// The straight way ends `blocked` short of `goal`, which moves at `velocity`.
fn follow_detour(me: Me, goal: vec3f, velocity: vec3f, blocked: f32) -> vec3f {
    let stored = recall(me, DETOUR_FIELD);
    let clearance = outline_clearance(me);
    let is_walled_in = !VOLUME && stored.z == 0.0 && stored.w > 0.0;
    let seconds = stored.w + world.dt * select(1.0, WALLED_IN_HASTE, is_walled_in);
    remember(me, DETOUR_FIELD, vec4f(0.0, 0.0, 0.0, seconds));
    if VOLUME || (is_walled_in && me.step % STEPS_BETWEEN_SCOUTING != 0u) {
        return vec3f();
    }
    var side = sign(stored.z);
    var waypoint = offset_between(me.position, vec3f(stored.xy, 0.0));
    var nearest = max(abs(stored.z) + dot(velocity, unit(goal)) * world.dt, 1e-3);
    let periods = vec2u(vec2f(stored.w, seconds) * (1.0 / FIRST_FRESH_START));
    let is_stale = side == 0.0 || blocked < nearest - clearance || (periods.x ^ periods.y) > periods.x;
    if is_stale || blocked_length(me, vec3f(), waypoint, 0.5 * me.radius) > 0.0 {
        waypoint = goal - unit(goal) * blocked;
        nearest = max(blocked, 1e-3);
        side = better_side(me, waypoint, goal);
    }
    if side == 0.0 {
        return vec3f();
    }
    for (var count = 0u; count < STRIDES_IN_A_STEP; count++) {
        let stride = stride_from(me, waypoint, side);
        if is_zero(stride.normal) {
            return vec3f();
        }
        if is_past_the_edge(me, stride.end) {
            side = -side;
        } else if length(waypoint) < 0.5 * clearance || blocked_walk(me, stride.end) == 0.0 {
            waypoint = stride.end;
        } else {
            break;
        }
    }
    remember(me, DETOUR_FIELD, vec4f((me.position + waypoint).xy, side * nearest, seconds));
    return waypoint;
}

// The slot is pulled in toward `base` until no wall is between the two. A member that cannot walk
// there heads for `base`, and so follows its anchor through a gap. What walls force on a member is
// no lag, or a block would crawl through a gate.
fn lead_to_slot(me: Me, slot: Target, base: vec3f) -> Lead {
    heeds_ledges = true;
    let lead = lead_among_walls(me, slot, base);
    heeds_ledges = false;
    return lead;
}

fn lead_among_walls(me: Me, slot: Target, base: vec3f) -> Lead {
    let arm = slot.offset - base;
    let pulled_in = blocked_length(me, base, arm, me.radius);
    var lead = Lead(slot, vec3f());
    lead.aim.offset -= unit(arm) * pulled_in;
    var excused = pulled_in;
    var blocked = blocked_walk(me, lead.aim.offset);
    if blocked > 0.0 {
        // A small anchor, or a place of cover, may be nearer to a wall than the body can get.
        let wall = nearest_surface(me.position + base, me.radius);
        lead.aim.offset = base + wall.normal * (me.radius - wall.distance);
        excused = length(arm);
        blocked = blocked_walk(me, lead.aim.offset);
    }
    lead.behind = lead.aim.offset - limited(lead.aim.offset, excused);
    if blocked == 0.0 {
        remember(me, DETOUR_FIELD, vec4f());
        return lead;
    }
    let waypoint = follow_detour(me, lead.aim.offset, slot.velocity, blocked);
    if !is_zero(waypoint) {
        lead.aim.offset = unit(waypoint) * max(length(waypoint), LEAST_LEAD * outline_clearance(me));
        // A member would arrive at a target that is at rest.
        lead.aim.velocity = unit(waypoint) * me.max_speed;
    }
    return lead;
}

@compute @workgroup_size(WORKGROUP)
fn place_listed_slots(@builtin(global_invocation_id) invocation: vec3u) {
    let index = listed_work(invocation);
    if index != NO_WORK {
        place_slot(index);
    }
}
