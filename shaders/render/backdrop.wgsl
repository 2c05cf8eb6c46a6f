// What lies behind everything: the floor and frame of a plane, or the sky and ground of a volume.
#import render/lens shared/world

const FLOOR = vec3f(0.004, 0.006, 0.014);
const FRAME = vec3f(0.05, 0.07, 0.13);
const GRID = vec3f(0.03, 0.046, 0.09);

struct Backdrop {
    @builtin(position) clip: vec4f,
    // Pixels right of and above the middle of the picture.
    @location(0) pixel: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Backdrop {
    let corner = square_corner(index);
    return Backdrop(vec4f(corner, 0.0, 1.0), corner * lens.size / 2.0);
}

fn plane(pixel: vec2f) -> vec3f {
    let low = (world.origin.xy - lens.eye.xy) * lens.scale;
    let gaps = max(low - pixel, pixel - low - world.size.xy * lens.scale);
    let outside = max(gaps.x, gaps.y);
    // An open world's border stops nobody, so it is faint.
    let frame = saturate(1.25 - abs(outside - 0.75)) * select(1.0, 0.3, EDGES == OPEN);
    return mix(mix(FLOOR, NIGHT, saturate(outside)), FRAME, frame);
}

// Lines a pixel wide at whole numbers, which fade out before they are dense enough for moiré.
fn grid_lines(place: vec2f) -> f32 {
    let per_pixel = max(fwidth(place), vec2f(1e-9));
    let lines = saturate(1.0 - abs(place - round(place)) / per_pixel) * saturate(1.0 - 5.0 * per_pixel);
    return max(lines.x, lines.y);
}

fn volume(pixel: vec2f) -> vec3f {
    let ray = normalize(lens.forward * lens.scale + lens.right * pixel.x + lens.up * pixel.y);
    let sky = mix(NIGHT, HAZE, exp(-3.5 * abs(ray.z)));

    let height = lens.eye.z - world.origin.z;
    let reach = abs(height) / max(abs(ray.z), 1e-6);
    let width = max(world.size.x, world.size.y);
    let place = (lens.eye.xy - world.origin.xy - world.size.xy / 2.0 + ray.xy * reach) / width;
    let lines = max(grid_lines(place * 4.0), 0.4 * grid_lines(place * 20.0));
    let presence = f32(height * ray.z < 0.0) * exp(-1.6 * dot(place, place));
    return sky + (GRID * lines + 0.25 * HAZE) * presence;
}

@fragment
fn fragment(backdrop: Backdrop) -> @location(0) vec4f {
    if VOLUME {
        // A little noise hides the bands that eight bits would leave in so dark a gradient.
        let noise = fract(52.98292 * fract(dot(backdrop.clip.xy, vec2f(0.06711056, 0.00583715))));
        return output_color(volume(backdrop.pixel) * (0.96 + 0.08 * noise), 1.0);
    }
    return output_color(plane(backdrop.pixel), 1.0);
}
