// The lengths of ways over zones, counted against the fastest ground.
#import routes/table

const MAX_ZONE_SAMPLES = 64.0;

// How many times its own length a way at this node is longer.
fn zone_excess_at(node: vec2i) -> f32 {
    return f32(zone_delay_at(node)) / f32(DOUBLING_DELAY);
}

// By how much zones lengthen a straight line.
fn zone_excess(start: vec3f, offset: vec3f) -> f32 {
    if !ROUTE_ZONES {
        return 0.0;
    }
    let samples = min(floor(length(offset) / route_grid[0].cell_size + 1.01), MAX_ZONE_SAMPLES);
    let stride = offset / samples;
    var sum = 0u;
    for (var taken = 0.5; taken < samples; taken += 1.0) {
        sum += zone_delay_at(nearest_node(start + stride * taken));
    }
    return length(offset) * f32(sum) / (samples * f32(DOUBLING_DELAY));
}
