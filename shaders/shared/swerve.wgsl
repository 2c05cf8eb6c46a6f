// Turning away from a surface ahead.
#import shared/steering

fn look_ahead_time(me: Me, look_ahead: f32) -> f32 {
    let to_stop = min(me.max_speed / max(me.max_acceleration, 1e-9), 60.0);
    return select(max(0.75, to_stop), look_ahead, is_given(look_ahead));
}

fn level_left_of(direction: vec3f) -> vec3f {
    return unit_or(cross(UP, direction), vec3f(0.0, 1.0, 0.0));
}

// The direction of a vector's part at right angles to a unit axis, or `otherwise` if that part is
// tiny.
fn lateral_direction(vector: vec3f, axis: vec3f, otherwise: vec3f) -> vec3f {
    let sideways = across(vector, axis);
    return select(otherwise, unit(sideways), length(sideways) > 0.02);
}
