// A body that does what it is asked, within its limits.
#import motors/drive

fn point(me: Me, wish: Steering, turning: bool) -> Drive {
    let allowed = within_limits(me, wish);
    let velocity = (me.velocity + allowed.linear * world.dt) * decay(me.drag * world.dt);
    let rotation = me.rotation + allowed.angular * world.dt;
    return Drive(limited(velocity, me.max_speed), clamp(rotation, -me.max_rotation, me.max_rotation), turning, Chassis());
}
