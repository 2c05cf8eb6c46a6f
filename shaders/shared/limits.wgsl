// An agent's size and limits, drawn from its group's ranges by its id.
#import shared/random

// Each range is its least value and its width.
struct LimitRanges {
    radius: vec2f,
    max_speed: vec2f,
    max_force: vec2f,
    mass: vec2f,
    max_rotation: vec2f,
    max_angular_acceleration: vec2f,
    drag: f32,
    arrival_radius: f32,
    // A bit for each limit that is drawn from a normal distribution.
    normals: u32,
    padding: u32,
}

// Where limits come from attributes, a second entry for each group follows. In place of each range
// it has the attribute's index plus 1, or 0, and its scale.
#bind var<uniform> limit_ranges: array<LimitRanges, GROUPS * select(1u, 2u, LIMITS_FROM_ATTRIBUTES)>;

// A mass, which is limit 3, is divided by.
fn least_limit(which: u32) -> f32 {
    return select(0.0, 1e-6, which == 3u);
}

fn sample_limit(group: u32, range: vec2f, id: u32, which: u32) -> f32 {
    if NORMAL_LIMITS && ((limit_ranges[group].normals >> which) & 1u) != 0u {
        return clamp(range.x + range.y * normal_share(random_bits(id, which, STREAM_VARIETY)), least_limit(which), 1e9);
    }
    if VARIETY {
        return range.x + range.y * unit_interval(random_bits(id, which, STREAM_VARIETY));
    }
    return range.x;
}
