// Agents in a volume: solid darts, lit by a sun and the sky.
#import render/agent

const SUN = vec3f(0.36, -0.48, 0.8);
// Darts are drawn no smaller than this radius in pixels, or they would slip between the samples.
const MIN_RADIUS = 1.0;
// As in shared/me.
const REST = 1e-4;

struct Dart {
    @builtin(position) clip: vec4f,
    // From the centre, in radii. Its screen-space derivatives give each face's normal.
    @location(0) offset: vec3f,
    @location(1) @interpolate(flat, either) color: vec3f,
    @location(2) @interpolate(flat, either) from_eye: vec3f,
}

// As (forward, left, up): the nose, the wing tips, the back and the keel.
fn dart_corner(index: u32) -> vec3f {
    var corners = array(
        vec3f(1.0, 0.0, 0.0),
        vec3f(-0.8, 0.6, 0.0),
        vec3f(-0.8, -0.6, 0.0),
        vec3f(-0.45, 0.0, 0.26),
        vec3f(-0.45, 0.0, -0.2),
    );
    return corners[index];
}

// The w of `last_up` is 1 while an angular behaviour, not the velocity, decides the facing.
@vertex
fn vertex(@builtin(vertex_index) index: u32, agent: Agent, @location(5) last_up: vec4f) -> Dart {
    let at_rest = length(agent.velocity) <= REST * sample_limit(group_of(agent), limit_ranges[group_of(agent)].max_speed, agent.id, 1u);
    let level = heading(agent.orientation);
    let forward = select(unit_or(agent.velocity, level), level, at_rest || last_up.w == 1.0);
    let level_left = cross(UP, level);
    let left = unit_or(cross(unit_or(last_up.xyz, UP), forward), level_left);
    let offset = mat3x3f(forward, left, cross(forward, left)) * dart_corner(index);

    let radius = max(drawn_radius(agent), MIN_RADIUS * depth_of(agent.position) / lens.scale);
    let clip = project(agent.position + offset * radius);
    return Dart(select(clip, OFFSCREEN, is_hidden(agent)), offset, color_of(agent), agent.position - lens.eye);
}

@fragment
fn fragment(dart: Dart) -> @location(0) vec4f {
    let face = unit(cross(unit(dpdx(dart.offset)), unit(dpdy(dart.offset))));
    let normal = faceForward(face, dart.from_eye, face);
    let light = 0.42 + 0.14 * normal.z + 0.6 * saturate(dot(normal, SUN));
    return output_color(fogged(dart.color * light, dot(dart.from_eye, lens.forward)), 1.0);
}
