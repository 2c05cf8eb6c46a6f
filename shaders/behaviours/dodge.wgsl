#import shared/steering ballistics/landing_grids

struct Dodge {
    radius: f32,
    time_horizon: f32,
    time_to_target: f32,
}

fn dodge(me: Me, p: Dodge) -> Steering {
    let window = landing_window(DODGE_GRID, me.position.xy, p.radius);
    var escape = vec3f();
    for (var n = 0; n < window.z * window.w; n++) {
        let spot = spot_in(DODGE_GRID, window, n, me.position);
        let gap = length(spot.xyz);
        if spot.w >= 0.0 && spot.w < p.time_horizon && gap < p.radius {
            let away = select(unit(-spot.xyz), me.left, gap < 1e-3 * p.radius);
            escape += away * (1.0 - gap / p.radius) / (spot.w + 0.25);
        }
    }
    if is_zero(escape) {
        return Steering();
    }
    return head_along(me, escape, MODEL_VELOCITY, p.time_to_target);
}
