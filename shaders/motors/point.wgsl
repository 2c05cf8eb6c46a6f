// A body that does what it is asked, within its limits.
// needs shared/steering

// What a motor makes of a wish.
struct Drive {
    velocity: vec3f,
    rotation: f32,
}

fn point(me: Me, wish: Steering) -> Drive {
    let allowed = within_limits(me, wish);
    let velocity = (me.velocity + allowed.linear * world.dt) * exp(-me.drag * world.dt);
    let rotation = me.rotation + allowed.angular * world.dt;
    return Drive(limited(velocity, me.max_speed), clamp(rotation, -me.max_rotation, me.max_rotation));
}
