// How high an agent in a plane is.
#import shared/me shared/events

// A rise of no more than this is walked up, and such a drop is walked down.
const STEP_HEIGHT = 0.05;

struct Height {
    z: f32,
    climb: f32,
    ground: f32,
    airborne: bool,
}

fn height_of(me: Me) -> Height {
    let stored = recall(me, HEIGHT_FIELD);
    return Height(stored.x, stored.y, stored.z, stored.w != 0.0);
}

fn set_height(me: Me, height: Height) {
    remember(me, HEIGHT_FIELD, vec4f(height.z, height.climb, height.ground, f32(height.airborne)));
}
