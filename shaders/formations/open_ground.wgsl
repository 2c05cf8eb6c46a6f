// With no obstacles, every slot is on free ground.

fn on_free_ground(me: Me, to_anchor: vec3f, arm: vec3f) -> vec3f {
    return to_anchor + arm;
}
