// A ring round each agent that is stuck now.
#import render/agent render/stroke

// The progress field's z: see `shaders/shared/progress.wgsl`.
const STUCK = 1.0;
const RING_COLOR = vec3f(1.0, 0.03, 0.03);
// The ring's radius is this many of the agent's, and a few pixels more, so that it shows round a dot.
const RING_RADII = 1.3;
const RING_PIXELS = 3.0;

@vertex
fn vertex(@builtin(vertex_index) corner: u32, agent: Agent, @location(5) height: vec4f, @location(6) progress: vec4f) -> Stroke {
    var place = agent.position;
    if !VOLUME {
        place = lifted(place, select(0.0, height.x, HAS_HEIGHT));
    }
    let color = vec4f(RING_COLOR, f32(progress.z == STUCK && !is_hidden(agent)));
    return stroke_corner(corner, place, place, RING_RADII * drawn_radius(agent), RING_PIXELS, STROKE_RING, color);
}
