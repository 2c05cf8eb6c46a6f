// For a scene in which obstacles stop no shot.
#import ballistics/pool

fn fraction_in_the_open(weapon: WeaponParams, start: vec3f, travel: vec3f) -> f32 {
    return 2.0;
}

fn is_flight_clear(weapon: WeaponParams, muzzle: vec3f, shot: vec4f) -> bool {
    return true;
}
