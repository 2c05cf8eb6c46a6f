#import targets/point shared/texel

// For each agent: the offset to its slot, with w 1 if it has one and 2 if it is carried there; then
// the slot's velocity and orientation.
#bind var slot_targets: texture_2d<f32>;

fn slot_target(me: Me) -> Target {
    let way = textureLoad(slot_targets, texel(2u * me.index), 0);
    let movement = textureLoad(slot_targets, texel(2u * me.index + 1u), 0);
    return Target(way.w != 0.0, in_space(way.xyz), in_space(movement.xyz), movement.w);
}

fn is_carried_to_slot(index: u32) -> bool {
    return textureLoad(slot_targets, texel(2u * index), 0).w == 2.0;
}
