// The agents at the start of the step, in a scene that bins them: a copy in the order of the cells.
// `motions` is then free until it is integrated, and holds the wishes meanwhile.
#import shared/body shared/sorted_layout shared/steering

#read_as_storage rgba32uint
#bind var sorted_bodies: texture_2d<u32>;
#bind var<storage, read_write> motions: array<Motion>;

fn motion_at(index: u32) -> Motion {
    return sorted_motion(index);
}

fn body_at(index: u32) -> Body {
    let words = textureLoad(sorted_bodies, texel(index * BODY_TEXELS), 0);
    return Body(words.x, words.y, bitcast<f32>(words.z), bitcast<f32>(words.w));
}

fn store_wish(index: u32, wish: Steering) {
    motions[index] = make_motion(wish.linear, vec3f(wish.angular, 0.0, 0.0));
}

fn wish_at(index: u32) -> Steering {
    let stored = motions[index];
    return Steering(position_of(stored), velocity_of(stored).x);
}
