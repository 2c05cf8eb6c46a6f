// A body with no inertia. Its wish is already a velocity and a rotation: see `Me.kinematic`.
#import motors/drive

fn kinematic(me: Me, wish: Steering, turning: bool) -> Drive {
    let allowed = within_limits(me, wish);
    return Drive(allowed.linear, allowed.angular, turning, Chassis());
}
