// Obstacles in a plane, each piece drawn as a rim and then as an inside; polygons' lids in a volume.
#import render/obstacle_shading

const TRIANGLE = 3.0;
// Added to a piece's kind for its inside.
const INSET = 4.0;

struct ObstacleQuad {
    @builtin(position) clip: vec4f,
    // Pixels from the middle, along and across the piece; in a volume, the offset from the eye.
    @location(0) offset: vec3f,
    // Half the size and the radius in pixels, then the kind.
    @location(1) @interpolate(flat, either) shape: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @location(0) a: vec4f, @location(1) b: vec4f) -> ObstacleQuad {
    if b.w == TRIANGLE {
        let flat = select(select(vec2f(a.z, b.z), b.xy, corner == 1u), a.xy, corner == 0u);
        let place = vec3f(flat, world.origin.z + world.size.z);
        return ObstacleQuad(project(place), place - lens.eye, vec4f(TRIANGLE));
    }
    var half = 0.5 * (b.xy - a.xy);
    var along = vec2f(1.0, 0.0);
    if b.w != PIECE_BOX && b.w != PIECE_BOX + INSET {
        along = unit_or(vec3f(half, 0.0), vec3f(along, 0.0)).xy;
        half = vec2f(length(half), 0.0);
    }
    half *= lens.scale;
    // A wall without thickness is still a rim wide.
    let radius = max(a.w * lens.scale, 0.5 * RIM_WIDTH - min(half.x, half.y));
    let offset = square_corner(corner) * (half + radius + 1.0);
    let turned = along * offset.x + vec2f(-along.y, along.x) * offset.y;
    let clip = project(vec3f(0.5 * (a.xy + b.xy), 0.0)) + vec4f(turned * 2.0 / lens.size, 0.0, 0.0);
    return ObstacleQuad(clip, vec3f(offset, 0.0), vec4f(half, radius, b.w));
}

@fragment
fn fragment(quad: ObstacleQuad) -> @location(0) vec4f {
    if VOLUME {
        return lit_obstacle(UP, quad.offset);
    }
    if quad.shape.w == TRIANGLE {
        return output_color(INSIDE, 1.0);
    }
    let beyond = abs(quad.offset.xy) - quad.shape.xy;
    let outside = length(max(beyond, vec2f())) + min(max(beyond.x, beyond.y), 0.0) - quad.shape.z;
    if quad.shape.w >= INSET {
        return output_color(INSIDE, saturate(0.5 - outside - RIM_WIDTH));
    }
    return output_color(RIM, saturate(0.5 - outside));
}
