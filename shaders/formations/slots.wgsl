// Each member's slot in this step, as an offset from the member.
#import formations/patterns shared/events targets/point

#bind(slot_targets) var slot_targets_out: texture_storage_2d<rgba32float, write>;

// The result of `lead_to_slot`, which comes from `open_ground`, `clear_ground` or `detour`.
struct Lead {
    // What the member heads for.
    aim: Target,
    // The offset that counts as its lag.
    behind: vec3f,
}

// With less room aside than this many spacings, a V has no sides to balance.
const NARROWEST_VEE = 0.01;

// A place behind the nearest member ahead that is on this agent's side of the front member. The
// front member follows the anchor. Those who make an arm too long go to the end of the other.
fn emergent_slot(me: Me, formation: Formation, wedge: Pattern, frame: Frame, first: u32) -> Target {
    let forward = heading(frame.facing);
    let left = cross(UP, forward);
    var front = vec3f();
    var front_index = me.index;
    for (var slot = 0u; slot < frame.count; slot++) {
        let index = slot_holders[first + slot];
        if index != VACANT {
            let offset = offset_between(me.position, position_of(motion_at(index)));
            let lead = dot(offset - front, forward);
            if lead > 0.0 || (lead == 0.0 && body_at(index).id < body_at(front_index).id) {
                front = offset;
                front_index = index;
            }
        }
    }
    if front_index == me.index {
        return Target(true, offset_between(me.position, frame.position), frame.velocity, frame.facing);
    }
    var on_the_left = dot(front, left) <= 0.0;
    var ahead = front;
    var ahead_index = front_index;
    var other_tail = front;
    var other_tail_index = front_index;
    var followers = 0u;
    var rank = 0u;
    for (var slot = 0u; slot < frame.count; slot++) {
        let index = slot_holders[first + slot];
        if index != VACANT && index != front_index {
            let offset = offset_between(me.position, position_of(motion_at(index)));
            let along = dot(offset, forward);
            let is_ahead = along > 0.0 || (along == 0.0 && body_at(index).id < me.id);
            let is_on_my_side = (dot(front - offset, left) <= 0.0) == on_the_left;
            followers++;
            rank += u32(is_ahead && is_on_my_side);
            if is_ahead && is_on_my_side && along < dot(ahead, forward) {
                ahead = offset;
                ahead_index = index;
            } else if !is_on_my_side && along < dot(other_tail, forward) {
                other_tail = offset;
                other_tail_index = index;
            }
        }
    }
    if 2u * rank >= followers && wedge.aside > NARROWEST_VEE {
        on_the_left = !on_the_left;
        ahead = other_tail;
        ahead_index = other_tail_index;
    }
    let behind = (left * select(-wedge.aside, wedge.aside, on_the_left) - forward * wedge.back) * wedge.spacing;
    return Target(true, ahead + behind, velocity_of(motion_at(ahead_index)), frame.facing);
}

// `offset` is in the pattern's coordinates, with the slot's angle in w.
fn slot_at(me: Me, frame: Frame, offset: vec4f) -> Target {
    let arm = anchor_to_slot(frame, offset.xyz);
    let to_slot = offset_between(me.position, frame.position) + arm;
    return Target(true, to_slot, frame.velocity + cross(UP, arm) * frame.rotation, within_a_turn(frame.facing + offset.w));
}

fn slot_of(me: Me, membership: f32) -> Target {
    var found = 0u;
    for (var which = 1u; which < FORMATIONS; which++) {
        let start = select(formations[which].first_squad, formations[which].first_slot, membership > 0.0);
        found += u32(f32(start) < abs(membership));
    }
    let formation = formations[found];
    let number = u32(abs(membership)) - 1u;
    let squad = select(number, formation.first_squad + (number - formation.first_slot) / formation.slots, membership > 0.0);
    let first = first_slot_of(formation, squad);
    let slot = number - first;
    let frame = frame_of(squad);
    let play = play_state_of(formation);

    // Members with no slot spread out behind the squad, by their ids.
    let spot = vec2f(-1.0 - f32(me.id % 3u), f32(me.id / 3u % 5u) - 2.0) * formation.spacing;
    let trailing = vec4f(frame.drift + vec3f(spot.x - frame.extent, spot.y, 0.0), 0.0);
    let has_slot = membership > 0.0;
    var aim = slot_at(me, frame, select(trailing, slot_offset(play, select(0u, slot, has_slot), frame.count), has_slot));
    if has_slot && formation.led != 0u && slot == 0u {
        return Target();
    } else if ((SHAPES >> SHAPE_LISTED) & 1u) != 0u && has_slot && formation.overwatch != 0u {
        let cover = cover_of(formation, play, slot, u32(frame.facing));
        aim = Target(true, offset_between(me.position, cover.xyz), vec3f(), cover.w);
    } else if ANY_EMERGENT && has_slot && formation.kind == EMERGENT {
        aim = emergent_slot(me, formation, play.pattern, frame, first);
    }
    let is_cover = formation.overwatch != 0u && membership > 0.0;
    let lead = lead_to_slot(me, aim, select(offset_between(me.position, frame.position), aim.offset, is_cover));
    own_lag = length(lead.behind - formation.lead * me.velocity);
    is_carried = formation.kind == FIXED && membership > 0.0;
    return lead.aim;
}

var<private> is_carried: bool;
var<private> own_lag: f32;
// Set by a `lead_to_slot` that leaves the member to a later pass.
var<private> is_deferred: bool;

@compute @workgroup_size(WORKGROUP)
fn place_slots(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index < agents_alive() {
        place_slot(index);
    }
}

fn place_slot(index: u32) {
    var field = memory[formation_field_of(index)];
    if group_at(index) >= OWN_GROUPS {
        let frame = frame_of(squad_of_anchor(body_at(index)));
        field = vec4f(field.xy, frame.facing, frame.waiting);
    }
    let me = load_me(index);
    let membership = field.x;
    var aim: Target;
    if membership != 0.0 {
        aim = slot_of(me, membership);
        field.y = own_lag;
    }
    if is_deferred {
        return;
    }
    memory[formation_field_of(index)] = field;
    if membership < 0.0 && me.step == 1u {
        raise(EVENT_LEFT_OVER, me.id, me.position);
    }
    textureStore(slot_targets_out, texel(2u * index), vec4f(aim.offset, f32(aim.exists) + f32(is_carried)));
    textureStore(slot_targets_out, texel(2u * index + 1u), vec4f(aim.velocity, aim.orientation));
}
