// The rest of an agent, which neighbour searches seldom read.

struct Body {
    id: u32,
    group: u32,
    orientation: f32,
    rotation: f32,
}

// The id in an entry that holds no agent.
const NOBODY = 0xffffffffu;
