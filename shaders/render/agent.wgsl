// An agent as an instance, and its size and colour.
#import render/lens shared/body shared/limits

// A clip position outside the picture, which hides an instance.
const OFFSCREEN = vec4f(2.0, 2.0, 2.0, 1.0);

const COLOR_BY_GROUP = 0u;
const COLOR_BY_HEADING = 1u;
const STOPS = 8u;

struct Agent {
    @location(0) position: vec3f,
    @location(1) velocity: vec3f,
    @location(2) id: u32,
    @location(3) group: u32,
    @location(4) orientation: f32,
}

struct Palette {
    headings: array<vec4f, STOPS>,
    speeds: array<vec4f, STOPS>,
    // w is 1 where the scene chose the colour.
    groups: array<vec4f, GROUPS>,
}

#bind var<uniform> palette: Palette;

// Anchors have a layer of their own.
fn is_hidden(agent: Agent) -> bool {
    return agent.id == NOBODY || agent.group >= OWN_GROUPS;
}

fn group_of(agent: Agent) -> u32 {
    return min(agent.group, GROUPS - 1u);
}

fn drawn_radius(agent: Agent) -> f32 {
    return sample_limit(limit_ranges[group_of(agent)].radius, agent.id, 0u) * lens.agent_scale;
}

fn color_of(agent: Agent) -> vec3f {
    let own = palette.groups[group_of(agent)];
    // No branch may depend on uniforms alone: see `output_color` in lens.wgsl.
    let color_by = select(lens.color_by, COLOR_BY_GROUP, (own.w == 1.0) | (agent.id == NOBODY));
    if color_by == COLOR_BY_GROUP {
        return own.rgb;
    }
    if color_by == COLOR_BY_HEADING {
        let along = fract(agent.orientation / TAU) * f32(STOPS);
        let stop = u32(along);
        return mix(palette.headings[stop % STOPS].rgb, palette.headings[(stop + 1u) % STOPS].rgb, fract(along));
    }
    let top_speed = limit_ranges[group_of(agent)].max_speed;
    let along = saturate(length(agent.velocity) / max(top_speed.x + top_speed.y, 1e-12)) * f32(STOPS - 1u);
    let stop = min(u32(along), STOPS - 2u);
    return mix(palette.speeds[stop].rgb, palette.speeds[stop + 1u].rgb, along - f32(stop));
}
