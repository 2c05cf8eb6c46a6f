// A line from each agent in the air down to the ground below it.
#import render/agent render/stroke

@vertex
fn vertex(@builtin(vertex_index) corner: u32, agent: Agent, @location(5) height: vec4f) -> Stroke {
    let ground = lifted(agent.position, height.z);
    let color = vec4f(color_of(agent), select(0.0, 0.3, height.w != 0.0 && !is_hidden(agent)));
    return stroke_corner(corner, ground, lifted(agent.position, height.x), 0.0, 0.8, STROKE_BAND, color);
}
