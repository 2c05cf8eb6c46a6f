// Puts the members of fixed formations where their slots will be, whatever they steered for.
// needs targets/slot

@compute @workgroup_size(WORKGROUP)
fn carry(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() || textureLoad(slots, texel(2u * index), 0).w != 2.0 {
        return;
    }
    let me = load_me(index);
    let slot = slot_target(me);
    let moved = moved_by(me, slot.offset + slot.velocity * world.dt, slot.velocity);
    motions[index] = make_motion(moved.position, moved.velocity);
    bodies[index] = Body(me.id, me.group, slot.orientation, 0.0);
}
