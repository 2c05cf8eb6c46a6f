// The spot on the ground under each projectile. It is grey, to show on dark ground.
#import render/projectile

@vertex
fn vertex(@builtin(vertex_index) corner: u32, projectile: Projectile) -> Stroke {
    let ground = vec3f(projectile.position.xy, 0.0);
    let color = projectile_color(projectile, 0.6);
    let grey = vec4f(mix(vec3f(0.1), color.rgb, 0.08), color.a);
    return stroke_corner(corner, ground, ground, 0.1 * lens.agent_scale, 1.2, STROKE_BAND, grey);
}
