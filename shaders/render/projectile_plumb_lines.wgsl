// A faint line that pairs each projectile with its shadow.
#import render/projectile

@vertex
fn vertex(@builtin(vertex_index) corner: u32, projectile: Projectile) -> Stroke {
    let ground = vec3f(projectile.position.xy, 0.0);
    return stroke_corner(corner, ground, drawn_place(projectile), 0.0, 0.4, STROKE_LINE, projectile_color(projectile, 0.05));
}
