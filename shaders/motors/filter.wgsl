// A body that drops the parts of a request that it cannot do. `filter` is a reserved word.
#import motors/chassis

struct Filter {
    backward: f32,
    sideways: f32,
    intent_field: u32,
}

fn filtered(me: Me, p: Filter, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let chassis = Chassis(true, -p.backward * me.max_speed, p.sideways * me.max_speed, 0.0, 0u, me.max_rotation, false, 0.0, 0.0);
    // A body that can move sideways need not face its way.
    let rotation = select(rotation_for(request, request.angle), request.rotation, turning && p.sideways > 0.0);
    return drive_toward(me, chassis, request, request.velocity.xy, rotation);
}
