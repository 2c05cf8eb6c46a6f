// Another agent, as a behaviour sees it.
#import shared/me

struct Other {
    index: u32,
    group: u32,
    // The offset from the steering agent, by the shortest way in a wrapping world.
    offset: vec3f,
    distance_squared: f32,
    velocity: vec3f,
}

struct Sight {
    radius: f32,
    narrow: bool,
    min_cosine: f32,
    // The generated `visit` hides neighbours behind obstacles.
    is_blocked: bool,
    low_groups: u32,
    high_groups: u32,
}

// How many agents each one examined stands for; above 1 only in a pile-up.
var<private> sample_stride: u32 = 1u;

fn sees(me: Me, other: Other, sight: Sight) -> bool {
    var seen = other.distance_squared < sight.radius * sight.radius;
    if GROUPS > 1u {
        let groups = select(sight.low_groups, sight.high_groups, other.group >= 32u);
        seen &= ((groups >> (other.group & 31u)) & 1u) != 0u;
    }
    if sight.narrow {
        seen &= dot(other.offset, me.forward) >= sight.min_cosine * sqrt(other.distance_squared);
    }
    return seen;
}

fn radius_of(group: u32, id: u32) -> f32 {
    return sample_limit(group, limit_ranges[group].radius, id, 0u);
}

// A direction that the two agents of a pair get with opposite signs.
fn separation_direction(me: Me, other_id: u32) -> vec3f {
    let direction = random_direction(random_bits(min(me.id, other_id), max(me.id, other_id), STREAM_PAIR));
    return select(-direction, direction, me.id < other_id);
}
