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
    let asked = request_of(me, p.intent_field, wish, turning);
    let least = select(0.5 * me.max_speed, min(p.min_speed, me.max_speed), is_given(p.min_speed));
    let chassis = Chassis(true, least, 0.0, 0.0, 0u, min(p.max_turn, me.max_rotation), true, p.max_climb, p.max_bank);
    let speed = clamp(length(me.velocity), least, me.max_speed);

    // It slows for the arc through the place, and flies clear of one that no turn can reach.
    let bend = 0.8 * radius_through(asked.place);
    let cornering = min(sqrt(me.max_acceleration * bend), chassis.most_rotation * bend);
    let wanted = max(min(length(asked.velocity), cornering), least);
    let tightest = min(least / max(turn_limit(me, chassis, least), 1e-9), 1e6);
    let flies_clear = is_out_of_reach(asked.place, tightest, max(0.25 * me.radius, 0.01 * tightest));
    let rotation = select(rotation_for(asked, asked.angle), 0.0, flies_clear);

    let thrust = clamp((wanted - speed) / asked.response, -me.max_acceleration, me.max_acceleration);
    let next = max((speed + thrust * world.dt) * exp(-me.drag * world.dt), least);
    let climb = climb_of(me.velocity);
    let wanted_climb = clamp(select(0.0, climb_of(asked.velocity), is_moving(me, asked.velocity)), -p.max_climb, p.max_climb);
    let most = turn_limit(me, chassis, next);
    let pitching = clamp((wanted_climb - climb) / asked.response, -most, most);
    return driven(me, chassis, climbing(next, climb + pitching * world.dt), rotation);
}
