// The table of routes. Without `ROUTE_HEADER` it has only the rows that `Routes::table` lays out.
// With it, these come before them:
// - the first of those rows, and the numbers of requests, classes and kinds
// - the first rows of the class speeds, the bodies and the zone delays
// - for each phase, the steps done when it begins, and its layout
// - for each request, the least speeds of its classes after the first
// - for each body, the first row of its jumps, and their number
// - for each jump, its two nodes, its length and its kind, and three rows of floats
// - the delay of each node's zone, eight to a row
#import routes/grid

const ROWS_OF_A_JUMP = 4u;

#bind var route_table: texture_2d<u32>;

fn table_row(index: u32) -> vec4u {
    return textureLoad(route_table, texel(index), 0);
}

fn route_row(index: u32) -> vec4u {
    if ROUTE_HEADER {
        return table_row(table_row(0u).x + index);
    }
    return table_row(index);
}

fn zone_delay_at(node: vec2i) -> u32 {
    if !ROUTE_ZONES {
        return 0u;
    }
    let number = node_number(node);
    let row = table_row(table_row(1u).z + number / 8u);
    let half = select(row.xy, row.zw, (number & 4u) != 0u);
    return (select(half.x, half.y, (number & 2u) != 0u) >> (number % 2u * 16u)) & 0xffffu;
}

// The first row of a body's jumps, and their number.
fn jumps_of(body: u32) -> vec2u {
    return table_row(table_row(1u).y + body).xy;
}

// A body is a kind among one layout of the obstacles.
fn body_among(body: u32, obstacle_layout: u32) -> u32 {
    if !ROUTE_HEADER {
        return body;
    }
    let kinds = table_row(0u).w;
    return obstacle_layout * kinds + body % kinds;
}
