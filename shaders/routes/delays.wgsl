// How much crowds lengthen a way. The lattice is divided into square patches, each with a delay.
#import routes/grid

const CONGESTION = true;

#bind var route_delays: texture_2d<u32>;

fn patch_number(place: vec2u) -> u32 {
    return place.y * route_grid[0].patch_columns + place.x;
}

fn delay_at(node: vec2i) -> u32 {
    return textureLoad(route_delays, texel(patch_number(vec2u(node) / route_grid[0].patch_side)), 0).x;
}

// Agents compare only the lengths of nodes in sight of each other, so 15 bits of each are enough.
// A node with no length has the code 0.
const LENGTH_SHIFT = 8u;
const HAS_LENGTH = 0x8000u;

fn length_code(units: u32) -> u32 {
    return HAS_LENGTH | ((units >> LENGTH_SHIFT) & (HAS_LENGTH - 1u));
}
