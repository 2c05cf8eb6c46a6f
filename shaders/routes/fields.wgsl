// The finished fields, with four bits for each node.
#import routes/grid

#bind var route_fields: texture_2d<u32>;

fn direction_of(field: u32, number: u32) -> u32 {
    let word = textureLoad(route_fields, texel(field * (route_grid[0].nodes / 8u) + number / 8u), 0).x;
    return (word >> (number % 8u * 4u)) & 15u;
}
