// An entry of the pool of projectiles as an instance.
#import render/stroke render/agent

struct Projectile {
    @location(3) age: u32,
    @location(4) position: vec3f,
    @location(5) owner: u32,
    // x, y and the time of flight, which is negative if it never lands.
    @location(6) landing: vec3f,
}

// The shooter's colour; transparent for an empty entry.
fn projectile_color(projectile: Projectile, opacity: f32) -> vec4f {
    let color = palette.groups[min(projectile.owner - 1u, GROUPS - 1u)].rgb;
    return vec4f(color, select(opacity, 0.0, projectile.owner == 0u));
}

// In a plane, height shifts a body up the picture.
fn drawn_place(projectile: Projectile) -> vec3f {
    let at = projectile.position;
    return select(lifted(vec3f(at.xy, 0.0), at.z), at, VOLUME);
}
