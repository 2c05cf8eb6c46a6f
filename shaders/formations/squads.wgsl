// One invocation a squad: closes a gap, takes in a newcomer, and works out the squad's frame and
// how much its anchor waits.
#import formations/gather formations/patterns shared/events

// A member nearer to its slot than this many spacings is no straggler.
const STRAGGLER_LAG = 0.6;
// Under overwatch, a member nearer than this many spacings has reached its cover.
const COVER_RADIUS = 0.25;

// The fraction of its speed that an anchor gives up, at most, while its members have to wheel.
const SPEED_FOR_WHEELING = 0.55;

fn rescales(formation: Formation) -> bool {
    return formation.kind != FIXED && formation.overwatch == 0u;
}

// The member furthest back that may fill the first gap moves into it.
fn close_gap(formation: Formation, first: u32) -> bool {
    var gap = VACANT;
    var mover = VACANT;
    for (var slot = 0u; slot < formation.slots; slot++) {
        let index = slot_holders[first + slot];
        if index == VACANT {
            gap = min(gap, slot);
        } else if gap != VACANT && role_cost(formation, gap, group_at(index)) >= 0.0 {
            mover = slot;
        }
    }
    if mover != VACANT {
        take_slot(slot_holders[first + mover], first + gap);
        slot_holders[first + mover] = VACANT;
    }
    return mover != VACANT;
}

fn admit(formation: Formation, squad: u32, first: u32, index: u32) -> bool {
    let body = body_at(index);
    for (var slot = 0u; slot < formation.slots; slot++) {
        if slot_holders[first + slot] == VACANT && role_cost(formation, slot, body.group) >= 0.0 {
            take_slot(index, first + slot);
            memory[formation_field_of(index)].y = UNMEASURED;
            return true;
        }
    }
    if memory[formation_field_of(index)].x == 0.0 {
        memory[formation_field_of(index)].x = -f32(squad + 1u);
        raise(EVENT_LEFT_OVER, body.id, position_of(motion_at(index)));
    }
    return false;
}

@compute @workgroup_size(WORKGROUP)
fn update_squads(@builtin(global_invocation_id) invocation: vec3u) {
    let squad = invocation.y * SQUADS_IN_A_ROW + invocation.x;
    if squad >= SQUADS {
        return;
    }
    let formation = formation_with_squad(squad);
    let first = first_slot_of(formation, squad);
    let play = play_state_of(formation);
    var frame: Frame;
    frame.changed = play.has_jumped;
    if (CHANGING || ROLES) && rescales(formation) {
        frame.changed |= close_gap(formation, first);
    }
    let candidate = atomicLoad(&squad_agents[squad].candidate);
    if candidate != VACANT {
        frame.changed |= admit(formation, squad, first, candidate & ((1u << INDEX_BITS) - 1u));
    }
    frame.count = formation.slots;
    while rescales(formation) && frame.count > 1u && slot_holders[first + frame.count - 1u] == VACANT {
        frame.count--;
    }

    let anchor = squad_agents[squad].anchor;
    let is_led = formation.led != 0u && slot_holders[first] != VACANT;
    let reference = select(anchor, slot_holders[first], is_led);
    let motion = motion_at(reference);
    frame.position = position_of(motion);
    frame.velocity = velocity_of(motion);

    var members = 0.0;
    var center = vec3f();
    var worst_lag = 0.0;
    var low = vec3f(FAR);
    var high = vec3f(-FAR);
    frame.straggler = VACANT;
    for (var slot = 0u; slot < frame.count; slot++) {
        let index = slot_holders[first + slot];
        if index != VACANT {
            let member = motion_at(index);
            let offset = slot_offset(play, slot, frame.count).xyz;
            let lag = memory[formation_field_of(index)].y;
            members += 1.0;
            center += offset_between(frame.position, position_of(member)) + formation.lead * velocity_of(member);
            frame.drift += offset;
            low = min(low, offset);
            high = max(high, offset);
            if lag > worst_lag {
                worst_lag = lag;
                frame.straggler = select(VACANT, slot, lag > STRAGGLER_LAG * formation.spacing);
            }
        }
    }
    frame.drift = select(frame.drift / max(members, 1.0), slot_offset(play, 0u, frame.count).xyz, is_led);
    frame.extent = select(0.0, length(max(high - frame.drift, frame.drift - low)), members > 0.0);

    // The anchor slows when the members fall behind: either their centre of mass plus `lead` times
    // their mean velocity, or the member that lags most.
    var pace = 1.0;
    if formation.kind == TWO_LEVEL && !is_led {
        let ease = formation.slack / max(max(worst_lag, 2.0 * length(center) / max(members, 1.0)), formation.slack);
        pace = select(0.0, ease * ease * ease, members > 0.0);
    }
    let anchor_field = formation_field_of(anchor);
    frame.facing = memory[anchor_field].z;
    if formation.overwatch != 0u {
        let has_more = (u32(frame.facing) + 3u) * ((formation.slots + 1u) / 2u) <= play.pattern.count;
        frame.facing += f32(has_more && members > 0.0 && worst_lag < COVER_RADIUS * formation.spacing);
    } else {
        // Wheeling no faster than members can follow keeps them from cutting across the pattern.
        let most = select(formation.wheel_speed * pace * world.dt / max(frame.extent, formation.spacing), PI, is_led && formation.kind == FIXED);
        let angle_to_turn = within_a_turn(body_at(reference).orientation - frame.facing);
        let turn = clamp(angle_to_turn, -most, most);
        if formation.kind == TWO_LEVEL {
            pace *= 1.0 - SPEED_FOR_WHEELING * saturate(abs(angle_to_turn) * frame.extent / formation.spacing);
        }
        frame.rotation = turn / world.dt;
        frame.facing = within_a_turn(frame.facing + turn);
    }
    memory[anchor_field].z = frame.facing;
    memory[anchor_field].w = 1.0 - pace;
    store_frame(squad, frame);
}
