// A walker: steps any way to what is near, and faces what is far before walking to it.
#import motors/chassis

// Below this share of its greatest speed it stands, and sets off only within this angle of its way.
const STANDING = 0.05;
const SETTING_OFF = 0.15;

struct Human {
    near: f32,
    step_speed: f32,
    arc: f32,
    intent_field: u32,
}

fn human(me: Me, p: Human, wish: Steering, turning: bool) -> Drive {
    let asked = request_of(me, p.intent_field, wish, turning);
    let stepping = p.step_speed * me.max_speed;
    let chassis = Chassis(true, -stepping, stepping, 0.0, 0u, me.max_rotation, false, 0.0, 0.0);
    let pace = length(me.velocity) / max(me.max_speed, 1e-9);
    if length(asked.place) < p.near && pace < p.step_speed + STANDING {
        return paced(me, chassis, asked, limited(vec3f(asked.velocity.xy, 0.0), stepping).xy, asked.rotation);
    }
    let half_arc = select(0.5 * p.arc * (1.0 - 0.5 * pace), min(SETTING_OFF, 0.25 * p.arc), pace < STANDING);
    let speed = select(0.0, length(asked.velocity.xy), abs(asked.angle) <= half_arc);
    return paced(me, chassis, asked, vec2f(speed, 0.0), rotation_for(asked, asked.angle));
}
