// The agent that an invocation works for. `sorted` or `unsorted` says where it is read from.
#import attributes/fields shared/body shared/limits shared/status

// Below this share of its greatest speed an agent is at rest, and keeps its facing.
const REST_SPEED_SHARE = 1e-4;

struct Me {
    index: u32,
    id: u32,
    group: u32,
    step: u32,
    position: vec3f,
    velocity: vec3f,
    orientation: f32,
    rotation: f32,
    forward: vec3f,
    left: vec3f,
    up: vec3f,
    radius: f32,
    max_speed: f32,
    max_acceleration: f32,
    max_rotation: f32,
    max_angular_acceleration: f32,
    drag: f32,
    // Steering is then a velocity and a rotation, and its limits are those of speed and rotation.
    kinematic: bool,
}

#bind var<storage, read_write> bodies: array<Body>;
#bind var<storage, read_write> memory: array<vec4f>;

fn recall(me: Me, memory_field: u32) -> vec4f {
    return memory[me.index * MEMORY_FIELDS + memory_field];
}

fn remember(me: Me, memory_field: u32, value: vec4f) {
    memory[me.index * MEMORY_FIELDS + memory_field] = value;
}

// The sort puts the living agents first in the buffers.
fn agents_alive() -> u32 {
    if CHANGING {
        return status.alive;
    }
    return world.agent_count;
}

fn group_at(index: u32) -> u32 {
    if GROUPS == 1u {
        return 0u;
    }
    return body_at(index).group;
}

fn has_group(groups: vec2u, group: u32) -> bool {
    return ((select(groups.x, groups.y, group >= 32u) >> (group & 31u)) & 1u) != 0u;
}

// What the zone that the agent is in multiplies its speed by.
fn zone_speed(me: Me) -> f32 {
    if HAS_ZONE {
        return clamp(1.0 + recall(me, ZONE_FIELD).x, 0.005, 20.0);
    }
    return 1.0;
}

fn is_moving(me: Me, velocity: vec3f) -> bool {
    let least = REST_SPEED_SHARE * me.max_speed;
    return dot(velocity, velocity) > max(least * least, TINY);
}

// The unit vector nearest to `last_up` that is at right angles to `forward`.
fn orthogonal_up(forward: vec3f, last_up: vec3f, orientation: f32) -> vec3f {
    let kept = across(last_up, forward);
    if dot(kept, kept) > 1e-6 {
        return unit(kept);
    }
    // `forward` has swung onto `last_up`, as in a loop, so the old forward axis supplies the new
    // up.
    let back = across(heading(orientation) * -sign(dot(forward, last_up)), forward);
    return unit(select(across(UP, forward), back, dot(back, back) > 1e-6));
}

fn own_limit(me: Me, range: vec2f, source: vec2f, which: u32) -> f32 {
    if LIMITS_FROM_ATTRIBUTES && source.x != 0.0 {
        return max(from_attribute(me, u32(source.x) - 1u, source.y), least_limit(which));
    }
    return sample_limit(me.group, range, me.id, which);
}

fn load_me(index: u32) -> Me {
    let motion = motion_at(index);
    let body = body_at(index);
    var me: Me;
    me.index = index;
    me.id = body.id;
    me.group = select(body.group, 0u, GROUPS == 1u);
    me.step = status.step;
    me.position = position_of(motion);
    me.velocity = velocity_of(motion);
    me.orientation = body.orientation;
    me.rotation = body.rotation;

    let ranges = limit_ranges[me.group];
    let sources = limit_ranges[me.group + select(0u, GROUPS, LIMITS_FROM_ATTRIBUTES)];
    me.radius = sample_limit(me.group, ranges.radius, me.id, 0u);
    me.max_speed = own_limit(me, ranges.max_speed, sources.max_speed, 1u) * zone_speed(me);
    me.max_acceleration = min(own_limit(me, ranges.max_force, sources.max_force, 2u) / own_limit(me, ranges.mass, sources.mass, 3u), 1e9);
    me.max_rotation = own_limit(me, ranges.max_rotation, sources.max_rotation, 4u);
    me.max_angular_acceleration = own_limit(me, ranges.max_angular_acceleration, sources.max_angular_acceleration, 5u);
    me.drag = ranges.drag;
    if OWN_GROUPS < GROUPS && me.group >= OWN_GROUPS {
        // An anchor gives up a share of its speed to wait for its members.
        me.max_speed *= 1.0 - recall(me, FORMATION_FIELD).w;
    }
    me.kinematic = has_group(KINEMATIC, me.group);
    if me.kinematic {
        me.max_acceleration = me.max_speed;
        me.max_angular_acceleration = me.max_rotation;
    }

    me.forward = heading(me.orientation);
    me.up = UP;
    if VOLUME {
        // The field's w is 1 while an angular behaviour, not the velocity, decides the facing.
        let last_up = recall(me, UP_FIELD);
        if last_up.w == 0.0 && is_moving(me, me.velocity) {
            me.forward = unit(me.velocity);
        }
        me.up = orthogonal_up(me.forward, last_up.xyz, me.orientation);
    }
    me.left = in_space(cross(me.up, me.forward));
    return me;
}
