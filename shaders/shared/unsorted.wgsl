// The agents at the start of the step, in a step in which no agent looks at neighbours.
#import shared/body shared/steering

#bind var<storage, read_write> motions: array<Motion>;
#bind var<storage, read_write> wishes: array<Steering>;

fn motion_at(index: u32) -> Motion {
    return motions[index];
}

fn body_at(index: u32) -> Body {
    return bodies[index];
}

fn store_facing(me: Me, orientation: f32, rotation: f32) {
    bodies[me.index].orientation = orientation;
    bodies[me.index].rotation = rotation;
}

fn store_wish(index: u32, wish: Steering) {
    wishes[index] = wish;
}

fn wish_at(index: u32) -> Steering {
    return wishes[index];
}
