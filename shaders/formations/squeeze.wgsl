#import obstacles/cast

// The way to a slot that is drawn in toward the anchor until no wall is between them. A member that
// cannot see even that heads for the anchor, which leads it through the same gap.
fn on_free_ground(me: Me, to_anchor: vec3f, arm: vec3f) -> vec3f {
    let clear = cast_ray(Ray(me.position + to_anchor, unit(arm), length(arm), me.radius, false)).distance;
    let to_slot = to_anchor + unit(arm) * clear;
    let is_hidden = cast_ray(Ray(me.position, unit(to_slot), length(to_slot), 0.0, false)).distance < length(to_slot);
    return select(to_slot, to_anchor, is_hidden);
}
