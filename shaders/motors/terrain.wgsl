// A move over platforms: stopped by their sides, and falling or flying without steering.
#import shared/height

struct PlatformParams {
    low: vec2f,
    high: vec2f,
    @size(16) height: f32,
}

#bind var<uniform> platforms: array<PlatformParams, max(PLATFORMS, 1u)>;

fn ground_at(point: vec2f) -> f32 {
    var ground = 0.0;
    for (var which = 0u; which < PLATFORMS; which++) {
        let platform = platforms[which];
        ground = select(ground, platform.height, all(point >= platform.low) && all(point <= platform.high));
    }
    return ground;
}

// Which axes of a move can be kept without entering ground above `z`.
fn open_axes(start: vec2f, travel: vec2f, z: f32) -> vec3f {
    for (var attempt = 0u; attempt < 3u; attempt++) {
        let axes = vec2f(f32(attempt != 2u), f32(attempt != 1u));
        var end = vec3f(start + travel * axes, 0.0);
        if EDGES == WRAP {
            end = wrapped(end);
        }
        if ground_at(end.xy) <= z + STEP_HEIGHT {
            return vec3f(axes, 0.0);
        }
    }
    return vec3f();
}

fn moved_over_ground(me: Me, wanted_travel: vec3f, wanted_velocity: vec3f) -> Move {
    var height = height_of(me);
    let travel = select(wanted_travel, me.velocity * world.dt, height.airborne);
    let axes = open_axes(me.position.xy, travel.xy, height.z);
    var moved = moved_by(me, travel * axes, select(wanted_velocity, me.velocity, height.airborne) * axes);
    var ground = ground_at(moved.position.xy);
    // A wall or an edge of the world can turn a move into the side of a platform.
    if ground > height.z + STEP_HEIGHT {
        moved = Move(me.position, vec3f());
        ground = height.ground;
    }

    let z = height.z + (height.climb - 0.5 * world.gravity * world.dt) * world.dt;
    let climb = height.climb - world.gravity * world.dt;
    if !height.airborne {
        let falls = ground < height.z - STEP_HEIGHT;
        height = Height(select(ground, height.z, falls), 0.0, ground, falls);
    } else if z > ground || climb > 0.0 {
        height = Height(max(z, ground), climb, ground, true);
    } else {
        let speed = sqrt(max(height.climb * height.climb + 2.0 * world.gravity * (height.z - ground), 0.0));
        let share = saturate((height.climb + speed) / (world.gravity * world.dt));
        raise(EVENT_LAND, me.id, me.position + offset_between(me.position, moved.position) * share + UP * ground);
        height = Height(ground, 0.0, ground, false);
    }
    set_height(me, height);
    return moved;
}
