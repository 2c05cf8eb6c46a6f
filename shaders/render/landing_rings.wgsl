// A ring where each projectile will land, which shrinks and brightens during the flight.
#import render/projectile

@vertex
fn vertex(@builtin(vertex_index) corner: u32, projectile: Projectile) -> Stroke {
    let spot = vec3f(projectile.landing.xy, 0.0);
    let flown = saturate(f32(projectile.age) * world.dt / max(projectile.landing.z, 1e-6));
    let opacity = select(0.05 + 0.6 * flown * flown, 0.0, projectile.landing.z < 0.0);
    return stroke_corner(corner, spot, spot, mix(1.2, 0.3, flown), 2.0, STROKE_RING, projectile_color(projectile, opacity));
}
