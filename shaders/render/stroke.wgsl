// Anti-aliased lines, rings and arrows between two points of the world, drawn flat in the picture.
#import render/lens

// Square ends, so that translucent ones join without an overlap.
const STROKE_LINE = 0u;
// Round ends; a disc where the two points are one.
const STROKE_BAND = 1u;
// The outline of a band.
const STROKE_RING = 2u;
const STROKE_ARROW = 3u;
// In pixels.
const RING_HALF_WIDTH = 0.7;
const BARB_LENGTH = 5.0;

struct Stroke {
    @builtin(position) clip: vec4f,
    // Pixels along the stroke from its start, and to its left.
    @location(0) offset: vec2f,
    // In pixels: its length, and its half width at the start and at the end.
    @location(1) @interpolate(flat, either) size: vec3f,
    @location(2) @interpolate(flat, either) kind: u32,
    @location(3) color: vec4f,
}

// A corner of the square that holds the stroke. Its half width is `radius` in the world plus `pixels`.
fn stroke_corner(corner: u32, start: vec3f, end: vec3f, radius: f32, pixels: f32, kind: u32, color: vec4f) -> Stroke {
    // What lies behind the eye is cut off first, since it has no place in the picture.
    let near = 2.0 * NEAR * lens.focus_depth;
    let depths = vec2f(depth_of(start), depth_of(end));
    let hidden = saturate((near - depths) / max(abs(depths.y - depths.x), 1e-12));
    // In a plane the test of depth would be a branch on uniforms alone: see `output_color` in lens.wgsl.
    if (VOLUME && max(depths.x, depths.y) < near) || color.a <= 0.0 {
        return Stroke(vec4f(2.0, 2.0, 2.0, 1.0), vec2f(), vec3f(), kind, color);
    }
    let first = project(mix(start, end, hidden.x));
    let last = project(mix(end, start, hidden.y));

    let origin = first.xy / first.w * lens.size / 2.0;
    let span = last.xy / last.w * lens.size / 2.0 - origin;
    let extent = length(span);
    let along = select(vec2f(1.0, 0.0), span / max(extent, 1e-6), extent > 1e-4);
    let widths = radius * lens.scale / vec2f(first.w, last.w) + pixels;
    let margin = max(widths.x, widths.y) + select(1.5, BARB_LENGTH, kind == STROKE_ARROW);

    let side = square_corner(corner);
    let offset = side * margin + vec2f(select(0.0, extent, side.x > 0.0), 0.0);
    let pixel = origin + along * offset.x + vec2f(-along.y, along.x) * offset.y;
    let nearest = select(first, last, side.x > 0.0);
    let tint = select(color.rgb, fogged(color.rgb, nearest.w), VOLUME);
    let clip = vec4f(pixel * 2.0 / lens.size, nearest.z / nearest.w, 1.0);
    return Stroke(clip, offset, vec3f(extent, widths), kind, vec4f(tint, color.a));
}

@fragment
fn fragment(stroke: Stroke) -> @location(0) vec4f {
    let extent = stroke.size.x;
    let along = clamp(stroke.offset.x, 0.0, extent);
    let half_width = mix(stroke.size.y, stroke.size.z, along / max(extent, 1e-6));
    var outside = length(stroke.offset - vec2f(along, 0.0)) - half_width;
    var ends = 1.0;
    if stroke.kind == STROKE_LINE {
        outside = abs(stroke.offset.y) - half_width;
        ends = saturate(stroke.offset.x + 0.5) - saturate(stroke.offset.x - extent + 0.5);
    } else if stroke.kind == STROKE_RING {
        outside = abs(outside) - RING_HALF_WIDTH;
    } else if stroke.kind == STROKE_ARROW {
        let from_tip = vec2f(stroke.offset.x - extent, abs(stroke.offset.y));
        let barb = vec2f(-0.866, 0.5);
        let on_barb = barb * clamp(dot(from_tip, barb), 0.0, min(BARB_LENGTH, 0.4 * extent));
        outside = min(outside, length(from_tip - on_barb) - half_width);
    }
    return output_color(stroke.color.rgb, stroke.color.a * ends * saturate(0.5 - outside));
}
