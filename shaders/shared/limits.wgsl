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
    @size(8) padding: f32,
}

#bind var<uniform> limit_ranges: array<LimitRanges, GROUPS>;

fn sample_limit(range: vec2f, id: u32, which: u32) -> f32 {
    if VARIETY {
        return range.x + range.y * unit_interval(random_bits(id, which, STREAM_VARIETY));
    }
    return range.x;
}
