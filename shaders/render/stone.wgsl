// The look of obstacles in a volume.
// needs render/lens obstacles/piece

fn lit_stone(normal: vec3f, from_eye: vec3f) -> vec4f {
    let sun = saturate(dot(normal, vec3f(0.36, -0.48, 0.8)));
    let grazing = 1.0 - abs(dot(normal, unit(from_eye)));
    let light = 0.34 + 0.16 * normal.z + 0.9 * sun + 0.5 * grazing * grazing * grazing;
    return shown(fogged(vec3f(0.07, 0.095, 0.16) * light, dot(from_eye, lens.forward)), 1.0);
}
