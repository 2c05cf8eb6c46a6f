#import shared/swerve

const IN_THE_WORLD = 0u;
const IN_A_BOX = 1u;
const IN_A_BALL = 2u;
const IN_A_RING = 4u;

// The keys of every kind of region.
struct Enclosure {
    min: vec3f,
    max: vec3f,
    center: vec3f,
    radius: f32,
    inner_radius: f32,
}

struct Contain {
    region: Enclosure,
    look_ahead: f32,
    margin: f32,
    time_to_target: f32,
    shape: u32,
}

// From the point `ahead` of the agent to the nearest place where it fits in the region.
fn offset_to_inside(me: Me, p: Contain, ahead: vec3f) -> vec3f {
    let room = me.radius + p.margin;
    if p.shape <= IN_A_BOX {
        let low = select(p.region.min, world.origin, p.shape == IN_THE_WORLD);
        let high = select(p.region.max, world.origin + world.size, p.shape == IN_THE_WORLD);
        let place = ahead - offset_between(me.position, 0.5 * (low + high));
        let half = max(0.5 * (high - low) - room, vec3f());
        return in_space(clamp(place, -half, half) - place);
    }
    var place = ahead - offset_between(me.position, p.region.center);
    if p.shape != IN_A_BALL {
        place.z = 0.0;
    }
    var least = 0.0;
    var most = max(p.region.radius - room, 0.0);
    if p.shape == IN_A_RING {
        let inner = select(p.region.radius, p.region.inner_radius, is_given(p.region.inner_radius));
        let middle = 0.5 * (inner + p.region.radius);
        least = min(inner + room, middle);
        most = max(most, middle);
    }
    return unit_or(place, vec3f(1.0, 0.0, 0.0)) * (clamp(length(place), least, most) - length(place));
}

fn contain(me: Me, p: Contain) -> Steering {
    var toward = offset_to_inside(me, p, vec3f());
    if is_zero(toward) {
        let inward = unit(offset_to_inside(me, p, me.velocity * look_ahead_time(me, p.look_ahead)));
        if is_zero(inward) {
            return Steering();
        }
        toward = lateral_direction(unit(me.velocity), inward, level_left_of(-inward)) + 0.5 * inward;
    }
    return head_along(me, toward, MODEL_VELOCITY, p.time_to_target);
}
