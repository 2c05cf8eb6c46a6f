// A ring on each member's slot, and an arrow on each anchor.
#import render/agent render/stroke shared/texel

#bind var slot_targets: texture_2d<f32>;

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32, agent: Agent) -> Stroke {
    let radius = drawn_radius(agent);
    if agent.id != NOBODY && agent.group >= OWN_GROUPS {
        let arm = heading(agent.orientation) * 1.5 * radius;
        return stroke_corner(corner, agent.position - arm, agent.position + arm, 0.0, 0.7, STROKE_ARROW, vec4f(0.9));
    }
    // The offset to the slot was measured before the agent and the slot moved.
    let way = textureLoad(slot_targets, texel(2u * index), 0);
    let slot = agent.position + way.xyz + (textureLoad(slot_targets, texel(2u * index + 1u), 0).xyz - agent.velocity) * world.dt;
    let color = vec4f(color_of(agent), select(0.0, 0.35, way.w != 0.0 && agent.id != NOBODY));
    return stroke_corner(corner, slot, slot, 1.3 * radius, 0.0, STROKE_RING, color);
}
