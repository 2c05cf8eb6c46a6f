#import shared/approach ballistics/landing_grids

struct Catch {
    radius: f32,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

// `catch` is a reserved word in WGSL.
fn catch_spot(me: Me, p: Catch) -> Steering {
    let window = landing_window(CATCH_GRID, me.position.xy, p.radius);
    var least = FAR;
    var chosen = vec3f();
    for (var n = 0; n < window.z * window.w; n++) {
        let spot = spot_in(CATCH_GRID, window, n, me.position);
        let gap = length(spot.xyz);
        // Any spot that can be reached in time comes before all that cannot.
        let cost = gap + select(0.0, p.radius, gap - me.radius > me.max_speed * spot.w);
        if spot.w >= 0.0 && gap < p.radius && cost < least {
            least = cost;
            chosen = spot.xyz;
        }
    }
    if least == FAR {
        return Steering();
    }
    return arrive_at(me, chosen, vec3f(), Approach(p.target_radius, p.slow_radius, p.time_to_target));
}
