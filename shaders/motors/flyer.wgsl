// A body that cannot stop, and turns and climbs only so fast.
#import motors/chassis

struct Flyer {
    min_speed: f32,
    max_turn: f32,
    max_climb: f32,
    max_bank: f32,
    intent_field: u32,
}

fn flyer(me: Me, p: Flyer, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let least = select(0.5 * me.max_speed, min(p.min_speed, me.max_speed), is_given(p.min_speed));
    let chassis = Chassis(true, least, 0.0, 0.0, 0u, min(p.max_turn, me.max_rotation), true, p.max_climb, p.max_bank);
    let speed = clamp(length(me.velocity), least, me.max_speed);

    // The flyer slows for the arc through the place, and flies straight while no turn can reach it.
    let path_radius = 0.8 * radius_through(request.place);
    let cornering_speed = min(sqrt(me.max_acceleration * path_radius), chassis.max_rotation * path_radius);
    let wanted = max(min(length(request.velocity), cornering_speed), least);
    let tightest = min(least / max(turn_limit(me, chassis, least), 1e-9), 1e6);
    let flies_clear = is_out_of_reach(request.place, tightest, max(0.25 * me.radius, 0.01 * tightest));
    let rotation = select(rotation_for(request, request.angle), 0.0, flies_clear);

    let thrust = clamp((wanted - speed) / request.response, -me.max_acceleration, me.max_acceleration);
    let next = max((speed + thrust * world.dt) * decay(me.drag * world.dt), least);
    let climb = climb_of(me.velocity);
    let wanted_climb = clamp(select(0.0, climb_of(request.velocity), is_moving(me, request.velocity)), -p.max_climb, p.max_climb);
    let most = turn_limit(me, chassis, next);
    let pitching = clamp((wanted_climb - climb) / request.response, -most, most);
    return drive_at(me, chassis, climbing_velocity(next, climb + pitching * world.dt), rotation);
}
