// An agent as an instance, and its size and colour.
#import render/lens shared/body shared/limits

// A clip position outside the picture, which hides an instance.
const OFFSCREEN = vec4f(2.0, 2.0, 2.0, 1.0);

const COLOR_BY_GROUP = 0u;
const COLOR_BY_HEADING = 1u;
const COLOR_BY_ATTRIBUTE = 3u;
// What is left of a group's own colour at the low end of an attribute.
const DARKEST = 0.12;
const STOPS = 8u;

struct Agent {
    @location(0) position: vec3f,
    @location(1) velocity: vec3f,
    @location(2) id: u32,
    @location(3) group: u32,
    @location(4) orientation: f32,
    // The four fields of its memory that can hold attributes.
    @location(7) attributes_0: vec4f,
    @location(8) attributes_1: vec4f,
    @location(9) attributes_2: vec4f,
    @location(10) attributes_3: vec4f,
}

struct Palette {
    headings: array<vec4f, STOPS>,
    speeds: array<vec4f, STOPS>,
    // w is 1 where the scene chose the colour.
    groups: array<vec4f, GROUPS>,
    // For each group: the index of the attribute that colours show, its values at the two ends, and
    // 1 if the group has it.
    attributes: array<vec4f, GROUPS>,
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
    return sample_limit(group_of(agent), limit_ranges[group_of(agent)].radius, agent.id, 0u) * lens.agent_scale;
}

fn ramp_color(share: f32) -> vec3f {
    let along = share * f32(STOPS - 1u);
    let stop = min(u32(along), STOPS - 2u);
    return mix(palette.speeds[stop].rgb, palette.speeds[stop + 1u].rgb, along - f32(stop));
}

fn attribute_color(agent: Agent, own: vec4f) -> vec3f {
    let shown = palette.attributes[group_of(agent)];
    let which = u32(shown.x);
    let is_odd = (which & 4u) != 0u;
    let field = select(select(agent.attributes_0, agent.attributes_1, is_odd), select(agent.attributes_2, agent.attributes_3, is_odd), which >= 8u);
    let share = saturate((field[which % 4u] - shown.y) / (shown.z - shown.y));
    let color = select(ramp_color(share), own.rgb * mix(DARKEST, 1.0, share * share), own.w == 1.0);
    return select(own.rgb, color, shown.w == 1.0);
}

fn color_of(agent: Agent) -> vec3f {
    let own = palette.groups[group_of(agent)];
    // No branch may depend on uniforms alone: see `output_color` in lens.wgsl.
    if ATTRIBUTES > 0u && select(lens.color_by, COLOR_BY_GROUP, agent.id == NOBODY) == COLOR_BY_ATTRIBUTE {
        return attribute_color(agent, own);
    }
    let color_by = select(lens.color_by, COLOR_BY_GROUP, (own.w == 1.0) | (agent.id == NOBODY) | (lens.color_by == COLOR_BY_ATTRIBUTE));
    if color_by == COLOR_BY_GROUP {
        return own.rgb;
    }
    if color_by == COLOR_BY_HEADING {
        let along = fract(agent.orientation / TAU) * f32(STOPS);
        let stop = u32(along);
        return mix(palette.headings[stop % STOPS].rgb, palette.headings[(stop + 1u) % STOPS].rgb, fract(along));
    }
    let top_speed = limit_ranges[group_of(agent)].max_speed;
    return ramp_color(saturate(length(agent.velocity) / max(top_speed.x + top_speed.y, 1e-12)));
}
