// Zones, tinted brown where they slow agents and green where they speed them.
#import render/lens

struct Tint {
    @builtin(position) clip: vec4f,
    @location(0) offset: vec2f,
    // Half the size, and the two radii.
    @location(1) @interpolate(flat, either) bounds: vec4f,
    @location(2) @interpolate(flat, either) speed: f32,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @location(0) center: vec4f, @location(1) half_size: vec4f, @location(2) numbers: vec2f) -> Tint {
    let offset = square_corner(corner) * (min(half_size.xy, half_size.ww) + 1.0 / lens.scale);
    let bounds = vec4f(half_size.xy, select(-1e9, center.w, center.w > 0.0), half_size.w);
    return Tint(project(vec3f(center.xy + offset, 0.0)), offset, min(bounds, vec4f(1e15)), numbers.y);
}

@fragment
fn fragment(tint: Tint) -> @location(0) vec4f {
    let room = min(tint.bounds.xy - abs(tint.offset), vec2f(length(tint.offset) - tint.bounds.z, tint.bounds.w - length(tint.offset)));
    let pixels = min(room.x, room.y) * lens.scale;
    let hue = select(vec3f(0.02, 0.085, 0.06), vec3f(0.085, 0.045, 0.015), tint.speed < 1.0);
    let strength = 1.0 - min(tint.speed, 1.0 / tint.speed);
    let color = mix(vec3f(0.012, 0.016, 0.028), hue, sqrt(strength));
    return output_color(color * (1.0 + saturate(1.5 - pixels)), 0.85 * saturate(pixels + 0.5));
}
