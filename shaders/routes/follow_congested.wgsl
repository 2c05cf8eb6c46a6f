// What `waypoint` needs where crowds make a way longer.
#import routes/delays

const MAX_DELAY_SAMPLES = 32.0;
// A straight line counts for only this share of its length. Otherwise agents in a jam would chase
// every thin spot in it.
const STRAIGHT_LINE_SHARE = 0.75;

#bind var route_length_codes: texture_2d<u32>;

fn length_code_at(field: u32, node: vec2i) -> u32 {
    let number = node_number(node);
    let word = textureLoad(route_length_codes, texel(field * (route_grid[0].nodes / 2u) + number / 2u), 0).x;
    return (word >> (number % 2u * 16u)) & 0xffffu;
}

// The length of a straight line, with the delays along it.
fn delayed_length(start: vec3f, offset: vec3f) -> f32 {
    let grid = route_grid[0];
    let samples = min(floor(length(offset) / (grid.cell_size * f32(grid.patch_side)) + 1.01), MAX_DELAY_SAMPLES);
    let stride = offset / samples;
    var sum = 0u;
    for (var taken = 0.5; taken < samples; taken += 1.0) {
        sum += delay_at(nearest_node(start + stride * taken));
    }
    return length(offset) * (1.0 + f32(sum) / (samples * f32(DOUBLING_DELAY)));
}

// The code of the node nearest to the agent, or of another corner of its cell. It is 0 if they are
// all closed, or the field knows nothing of crowds yet.
fn own_length_code(me: Me, field: u32) -> u32 {
    let nearest = nearest_node(me.position);
    let toward = select(vec2i(-1), vec2i(1), me.position.xy > node_place(nearest).xy);
    var code = 0u;
    for (var corner = 0; corner < 4 && code == 0u; corner++) {
        let node = nearest + toward * vec2i(corner & 1, corner >> 1u);
        code = length_code_at(field, clamp(node, vec2i(), route_grid[0].last));
    }
    return code;
}

// By how much the way is longer than the best one, if the agent first goes straight to `node`,
// which is `offset` away. A negative `node` is the route's end.
fn excess_length(me: Me, field: u32, own: u32, offset: vec3f, node: vec2i) -> f32 {
    if own == 0u {
        return 0.0;
    }
    let there = select(length_code_at(field, max(node, vec2i())), HAS_LENGTH, node.x < 0);
    // The difference of two codes, as a signed number of 15 bits.
    let gained = f32(bitcast<i32>((own - there) << 17u) >> 17u);
    let code_length = f32(1u << LENGTH_SHIFT) / f32(STRAIGHT) * route_grid[0].cell_size;
    return STRAIGHT_LINE_SHARE * delayed_length(me.position, offset) - gained * code_length;
}
