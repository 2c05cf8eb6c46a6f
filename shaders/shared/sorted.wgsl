// The agents at the start of the step, in a scene that bins them: a copy in the order of the cells.
// `motions` is then free until it is integrated, and holds the wishes meanwhile.
#import shared/body shared/steering

#bind var<storage, read_write> motions: array<Motion>;

fn motion_at(index: u32) -> Motion {
    return sorted_motion(index);
}

fn body_at(index: u32) -> Body {
    return sorted_body(index);
}

fn store_facing(me: Me, orientation: f32, rotation: f32) {
    bodies[me.index].id = me.id;
    if GROUPS > 1u {
        bodies[me.index].group = me.group;
    }
    bodies[me.index].orientation = orientation;
    bodies[me.index].rotation = rotation;
}

fn store_wish(index: u32, wish: Steering) {
    motions[index] = make_motion(wish.linear, vec3f(wish.angular, 0.0, 0.0));
}

fn wish_at(index: u32) -> Steering {
    let stored = motions[index];
    return Steering(position_of(stored), velocity_of(stored).x);
}
