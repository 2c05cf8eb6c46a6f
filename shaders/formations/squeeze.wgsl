#import obstacles/cast

// The offset to a slot, which is pulled in toward the anchor until no wall is between the two. A
// member that cannot see the pulled-in slot heads for the anchor, and so follows it through a gap.
fn on_free_ground(me: Me, to_anchor: vec3f, arm: vec3f) -> vec3f {
    let clear = cast_ray(Ray(me.position + to_anchor, unit(arm), length(arm), me.radius, false)).distance;
    let to_slot = to_anchor + unit(arm) * clear;
    let is_hidden = cast_ray(Ray(me.position, unit(to_slot), length(to_slot), 0.0, false)).distance < length(to_slot);
    return select(to_slot, to_anchor, is_hidden);
}
