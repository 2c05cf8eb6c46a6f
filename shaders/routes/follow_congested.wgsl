// What `waypoint` needs where crowds make a way longer.
#import routes/delays routes/zones

const MAX_DELAY_SAMPLES = 32.0;
// A straight line counts for only this share of its length. Otherwise agents in a jam would chase
// every thin spot in it.
const STRAIGHT_LINE_SHARE = 0.8;
// A change of way is a turn if the cosine of its angle is below this, and the delays made the old
// way this many times as long.
const TURN_COSINE = 0.25;
const TURN_DELAY = 1.1;
const MAX_TURNS = 3.0;
const SECONDS_TO_FORGET_TURNS = 30.0;
// The bits of a step's number that a float holds.
const STEP_BITS = 0xffffffu;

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
    return STRAIGHT_LINE_SHARE * (delayed_length(me.position, offset) + zone_excess(me.position, offset)) - gained * code_length;
}

fn recent_turns(me: Me, route: Route) -> f32 {
    let turns = recall(me, route.options.turns_field);
    let seconds = f32((me.step - u32(turns.y)) & STEP_BITS) * world.dt;
    return select(0.0, turns.x, seconds < SECONDS_TO_FORGET_TURNS);
}

// `before` and `after` are the offsets that the agent headed for. A new goal starts a new count.
fn count_turn(me: Me, route: Route, is_same_field: bool, before: vec3f, after: vec3f) {
    let is_sharp = length(before) > 2.0 * me.radius && !is_zero(after) && dot(unit(before), unit(after)) < TURN_COSINE;
    if !is_same_field {
        remember(me, route.options.turns_field, vec4f());
    } else if is_sharp && delayed_length(me.position, before) > TURN_DELAY * length(before) {
        let count = min(recent_turns(me, route) + 1.0, MAX_TURNS);
        remember(me, route.options.turns_field, vec4f(count, f32(me.step & STEP_BITS), 0.0, 0.0));
    }
}
