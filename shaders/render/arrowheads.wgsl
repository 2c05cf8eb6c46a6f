// Agents in a plane: arrowheads, or their motors' figures. As an agent shrinks to a pixel it becomes a soft dot of the same area.
#import render/agent render/figures

// Half of the outline, within the unit circle and pointing along +x.
const TIP = vec2f(1.0, 0.0);
const BARB = vec2f(-0.8, 0.6);
const NOTCH = vec2f(-0.4, 0.0);
const AREA = (TIP.x - NOTCH.x) * BARB.y;
// Radii in pixels.
const ALL_DOT = 1.0;
const ALL_ARROWHEAD = 2.0;

struct Arrowhead {
    @builtin(position) clip: vec4f,
    // Pixels from the agent's centre.
    @location(0) offset: vec2f,
    // The forward vector, and the radius in pixels.
    @location(1) @interpolate(flat, either) pose: vec3f,
    @location(2) @interpolate(flat, either) color: vec3f,
    @location(3) @interpolate(flat, either) figure: u32,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, agent: Agent, @location(5) height: vec4f) -> Arrowhead {
    let z = select(vec2f(), height.xz, HAS_HEIGHT);
    let above_ground = z.x - z.y;
    // An agent with no radius would otherwise not be seen at all.
    let to_scale = drawn_radius(agent) * lens.scale * (1.0 + above_ground / (above_ground + 2.0));
    let radius = select(to_scale, ALL_DOT, to_scale == 0.0);
    let offset = square_corner(corner) * select(radius + 0.5, 1.0, radius <= ALL_DOT);
    let clip = project(lifted(agent.position, z.x)) + vec4f(offset * 2.0 / lens.size, 0.0, 0.0);
    let pose = vec3f(heading(agent.orientation).xy, radius);
    return Arrowhead(select(clip, OFFSCREEN, is_hidden(agent)), offset, pose, color_of(agent), figure_of(group_of(agent)));
}

// Positive to the right of the line from `start` to `end`.
fn beyond(point: vec2f, start: vec2f, end: vec2f) -> f32 {
    let along = normalize(end - start);
    return dot(point - start, vec2f(along.y, -along.x));
}

@fragment
fn fragment(arrowhead: Arrowhead) -> @location(0) vec4f {
    let forward = arrowhead.pose.xy;
    let radius = arrowhead.pose.z;
    let leftward = dot(arrowhead.offset, vec2f(-forward.y, forward.x));
    let folded = vec2f(dot(arrowhead.offset, forward), abs(leftward));

    // The product of the edges' coverages keeps the sharp corners from growing.
    let flank = saturate(0.5 - beyond(folded, TIP * radius, BARB * radius));
    let far_flank = saturate(0.5 - beyond(folded * vec2f(1.0, -1.0), TIP * radius, BARB * radius));
    let tail = saturate(0.5 - beyond(folded, BARB * radius, NOTCH * radius));
    var outline = max(flank + far_flank - 1.0, 0.0) * tail;
    // A darker right wing keeps large agents apart where they overlap.
    var darkness = 0.4 * saturate(0.5 - leftward);
    if any((HUMANS | CARS | FLYERS) != vec2u()) && arrowhead.figure != ARROWHEAD {
        let inside = saturate(0.5 - from_figure(arrowhead.figure, folded / radius) * radius);
        outline = inside.x;
        darkness = 0.75 * inside.y;
    }

    // A tent filter sums to 1 over the pixels at any sub-pixel position, so dots do not twinkle.
    let tent = saturate(1.0 - abs(arrowhead.offset));
    let spot = tent.x * tent.y * AREA * radius * radius;
    let coverage = saturate(mix(spot, outline, smoothstep(ALL_DOT, ALL_ARROWHEAD, radius)));

    let shade = 1.0 - darkness * smoothstep(3.0, 8.0, radius);
    return output_color(arrowhead.color * shade, coverage);
}
