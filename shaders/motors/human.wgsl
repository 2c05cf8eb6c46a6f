// A walker: steps any way to what is near, and faces what is far before walking to it.
#import motors/chassis

// Below this share of its greatest speed, the walker is standing.
const STANDING_SPEED_SHARE = 0.05;
// A standing walker starts to walk only when it faces within this angle of its course.
const START_WALKING_ANGLE = 0.15;

struct Human {
    near: f32,
    step_speed: f32,
    arc: f32,
    intent_field: u32,
}

fn human(me: Me, p: Human, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let step_speed = p.step_speed * me.max_speed;
    let chassis = Chassis(true, -step_speed, step_speed, 0.0, 0u, me.max_rotation, false, 0.0, 0.0);
    let speed_share = length(me.velocity) / max(me.max_speed, 1e-9);
    if length(request.place) < p.near && speed_share < p.step_speed + STANDING_SPEED_SHARE {
        return drive_toward(me, chassis, request, limited(vec3f(request.velocity.xy, 0.0), step_speed).xy, request.rotation);
    }
    let half_arc = select(0.5 * p.arc * (1.0 - 0.5 * speed_share), min(START_WALKING_ANGLE, 0.25 * p.arc), speed_share < STANDING_SPEED_SHARE);
    let speed = select(0.0, length(request.velocity.xy), abs(request.angle) <= half_arc);
    return drive_toward(me, chassis, request, vec2f(speed, 0.0), rotation_for(request, request.angle));
}
