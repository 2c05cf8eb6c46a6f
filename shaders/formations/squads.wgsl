// One invocation a squad: closes a gap, takes in a newcomer, and works out the squad's frame and
// how much its anchor waits.
#import formations/gather formations/patterns shared/events

// A member nearer to its slot than this many spacings is not worth moving to another.
const WORTH_MOVING = 0.6;
// Under overwatch, one nearer than this many has reached its cover.
const IN_COVER = 0.25;

// The share of its speed that a waiting anchor leaves to members who have to wheel.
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
    let applicant = atomicLoad(&squad_agents[squad].applicant);
    if applicant != VACANT {
        frame.changed |= admit(formation, squad, first, applicant & ((1u << INDEX_BITS) - 1u));
    }
    frame.count = formation.slots;
    while rescales(formation) && frame.count > 1u && slot_holders[first + frame.count - 1u] == VACANT {
        frame.count--;
    }

    let anchor = squad_agents[squad].anchor;
    let is_led = formation.led != 0u && slot_holders[first] != VACANT;
    let guide = select(anchor, slot_holders[first], is_led);
    let motion = motion_at(guide);
    frame.position = position_of(motion);
    frame.velocity = velocity_of(motion);

    var members = 0.0;
    var center = vec3f();
    var worst = 0.0;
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
            if lag > worst {
                worst = lag;
                frame.straggler = select(VACANT, slot, lag > WORTH_MOVING * formation.spacing);
            }
        }
    }
    frame.drift = select(frame.drift / max(members, 1.0), slot_offset(play, 0u, frame.count).xyz, is_led);
    frame.extent = select(0.0, length(max(high - frame.drift, frame.drift - low)), members > 0.0);

    // The anchor is held near the centre of mass plus k·mean velocity, and near its last member.
    var pace = 1.0;
    if formation.kind == TWO_LEVEL && !is_led {
        let ease = formation.slack / max(max(worst, 2.0 * length(center) / max(members, 1.0)), formation.slack);
        pace = select(0.0, ease * ease * ease, members > 0.0);
    }
    let kept = formation_field_of(anchor);
    frame.facing = memory[kept].z;
    if formation.overwatch != 0u {
        let has_more = (u32(frame.facing) + 3u) * ((formation.slots + 1u) / 2u) <= play.pattern.count;
        frame.facing += f32(has_more && members > 0.0 && worst < IN_COVER * formation.spacing);
    } else {
        // Wheeling no faster than members can follow keeps them from cutting across the pattern.
        let most = select(formation.wheel_speed * pace * world.dt / max(frame.extent, formation.spacing), PI, is_led && formation.kind == FIXED);
        let owed = within_a_turn(body_at(guide).orientation - frame.facing);
        let turn = clamp(owed, -most, most);
        if formation.kind == TWO_LEVEL {
            pace *= 1.0 - SPEED_FOR_WHEELING * saturate(abs(owed) * frame.extent / formation.spacing);
        }
        frame.rotation = turn / world.dt;
        frame.facing = within_a_turn(frame.facing + turn);
    }
    memory[kept].z = frame.facing;
    memory[kept].w = 1.0 - pace;
    store_frame(squad, frame);
}
