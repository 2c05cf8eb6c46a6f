// The look of obstacles: outlined in a plane, lit in a volume.
#import render/lens obstacles/piece

const RIM = vec3f(0.15, 0.21, 0.35);
const INSIDE = vec3f(0.024, 0.034, 0.066);
// In pixels.
const RIM_WIDTH = 1.4;

fn lit_obstacle(normal: vec3f, from_eye: vec3f) -> vec4f {
    let sun = saturate(dot(normal, vec3f(0.36, -0.48, 0.8)));
    let grazing = 1.0 - abs(dot(normal, unit(from_eye)));
    let light = 0.34 + 0.16 * normal.z + 0.9 * sun + 0.5 * grazing * grazing * grazing;
    return output_color(fogged(vec3f(0.07, 0.095, 0.16) * light, dot(from_eye, lens.forward)), 1.0);
}
