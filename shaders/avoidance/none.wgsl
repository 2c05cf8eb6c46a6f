// A scene without avoidance.
// needs shared/me

fn avoid(me: Me, velocity: vec3f) -> vec3f {
    return velocity;
}
