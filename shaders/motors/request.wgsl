// Recovers from a wish, which is an acceleration, the velocity and the place that it aims for.
#import shared/steering

// Within this angle of the wanted course, an angular behaviour has a share in the steering.
const ON_COURSE_ANGLE = 0.1;

// Vectors are in the body's level frame: forward, left, up.
struct Request {
    velocity: vec3f,
    // From the facing to that velocity; 0 if it has no level part.
    angle: f32,
    // The place that the velocity leads to; `NO_PLACE` ahead if there is none.
    place: vec2f,
    response: f32,
    // The rotation that an angular behaviour asks for, and its share in the steering.
    rotation: f32,
    angular_share: f32,
}

fn in_frame(vector: vec3f, orientation: f32) -> vec3f {
    let ahead = heading(orientation);
    return vec3f(dot(vector.xy, ahead.xy), ahead.x * vector.y - ahead.y * vector.x, vector.z);
}

fn request_of(me: Me, memory_field: u32, wish: Steering, turning: bool) -> Request {
    let stored = recall(me, memory_field);
    let allowed = within_limits(me, wish);
    let response = response_time(select(DEFAULT_RESPONSE_TIME, stored.w, stored.w > 0.0));
    let wanted = limited(me.velocity + allowed.linear * max(stored.z, response), me.max_speed);
    let velocity = in_frame(wanted, me.orientation);
    let level = vec3f(velocity.xy, 0.0);
    // Rounding leaves a trace of a velocity that was meant to be zero, and must not choose the side
    // of an about-turn either: that is to the left.
    let is_straight_behind = level.x < 0.0 && !is_moving(me, vec3f(0.0, level.y, 0.0));
    let angle = select(0.0, select(bearing(level), PI, is_straight_behind), is_moving(me, level));
    let place = in_frame(vec3f(stored.xy, 0.0), me.orientation);
    let leads_there = stored.x < NO_PLACE && (!is_moving(me, level) || dot(unit(place), unit(level)) > 0.5);
    let angular_share = select(0.0, max(1.0 - abs(angle) / ON_COURSE_ANGLE, 0.0), turning);
    let rotation = select(0.0, me.rotation + allowed.angular * world.dt, turning);
    return Request(velocity, angle, select(vec2f(NO_PLACE, 0.0), place.xy, leads_there), response, rotation, angular_share);
}

// The rotation that turns the body through an angle.
fn rotation_for(request: Request, angle: f32) -> f32 {
    return mix(angle / request.response, request.rotation, request.angular_share);
}

// How far a place lies inside the nearer turning circle; negative outside.
fn depth_in_circle(place: vec2f, radius: f32) -> f32 {
    return radius - length(vec2f(place.x, abs(place.y) - radius));
}

// Whether a body that cannot reverse must go straight on before a turn can reach a place. A margin
// while the place is behind keeps the body from circling at the very limit.
fn is_out_of_reach(place: vec2f, radius: f32, slack: f32) -> bool {
    return depth_in_circle(place, radius) > select(slack, -0.1 * radius, place.x < 0.0);
}

// The radius of the arc that leaves along the facing and passes through a place.
fn radius_through(place: vec2f) -> f32 {
    return min(dot(place, place) / max(2.0 * abs(place.y), 1e-9), NO_PLACE);
}
