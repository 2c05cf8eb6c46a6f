// Projectiles as bright dots, a little larger when high.
#import render/projectile

@vertex
fn vertex(@builtin(vertex_index) corner: u32, projectile: Projectile) -> Stroke {
    let place = drawn_place(projectile);
    let height = max(projectile.position.z, 0.0);
    let growth = select(1.0 + 0.8 * height / (height + 8.0), 1.0, VOLUME);
    let color = projectile_color(projectile, 1.0);
    let bright = vec4f(mix(color.rgb, vec3f(1.0), 0.4), color.a);
    return stroke_corner(corner, place, place, 0.1 * growth * lens.agent_scale, 1.5 * growth, STROKE_BAND, bright);
}
