// The shape of a sink or a zone.
#import shared/me

// A box and a round shell about one centre; a point must be in both.
struct Area {
    center: vec3f,
    inner_radius: f32,
    half_size: vec3f,
    outer_radius: f32,
    // 0 if height does not count toward the radii.
    height_weight: f32,
    // Of a zone.
    speed: f32,
    // Those that a sink takes.
    groups: vec2u,
}

fn is_in_area(area: Area, point: vec3f) -> bool {
    let offset = offset_between(area.center, point);
    let radius = length(vec3f(offset.xy, offset.z * area.height_weight));
    return all(abs(offset) <= area.half_size) && radius >= area.inner_radius && radius <= area.outer_radius;
}
