// Brings each trail up to its agent. Agents change places in the buffers, so trails are indexed by id.
#import render/agent render/trail_clock shared/body

struct Piece {
    start: vec3f,
    step: u32,
    end: vec3f,
    // The square root keeps dark colours precise in a byte. Zero until the piece is written.
    root_of_color: u32,
}

// For each group: its first id, how many of its agents have a trail, and the first of those trails.
#bind var<uniform> trail_ranges: array<vec4u, GROUPS>;
#bind var<storage, read> motions: array<Motion>;
#bind var<storage, read> bodies: array<Body>;
#bind var<storage, read> memory: array<vec4f>;
#bind var<storage, read_write> pieces: array<Piece>;

fn attribute_field(index: u32, field: u32) -> vec4f {
    if field >= ATTRIBUTE_FIELDS {
        return vec4f();
    }
    return memory[index * MEMORY_FIELDS + FIRST_ATTRIBUTE_FIELD + field];
}

@compute @workgroup_size(WORKGROUP)
fn extend_trails(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let body = bodies[index];
    let group = trail_ranges[min(body.group, GROUPS - 1u)];
    if body.id - group.x >= group.y {
        return;
    }
    let trail = group.z + body.id - group.x;
    let motion = motions[index];
    let end = position_of(motion);

    let last = pieces[trail_clock.last_row + trail];
    var start = select(last.end, last.start, trail_clock.row == trail_clock.last_row);
    start = select(start, end, last.root_of_color == 0u);
    if EDGES == WRAP {
        // An agent that crossed the seam comes in from the border.
        start = clamp(end - offset_between(start, end), world.origin, world.origin + world.size);
    }
    let color = color_of(Agent(
        end, velocity_of(motion), body.id, body.group, body.orientation,
        attribute_field(index, 0u), attribute_field(index, 1u), attribute_field(index, 2u), attribute_field(index, 3u),
    ));
    pieces[trail_clock.row + trail] = Piece(start, trail_clock.now, end, pack4x8unorm(vec4f(sqrt(color), 1.0)));
}
