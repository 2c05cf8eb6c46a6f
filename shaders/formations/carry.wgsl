// Puts the members of fixed formations where their slots will be, whatever they steered for.
#import targets/slot

@compute @workgroup_size(WORKGROUP)
fn carry(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() || !is_carried_to_slot(index) {
        return;
    }
    let me = load_me(index);
    let aim = slot_target(me);
    let moved = moved_by(me, aim.offset + aim.velocity * world.dt, aim.velocity);
    motions[index] = make_motion(moved.position, moved.velocity);
    bodies[index] = Body(me.id, me.group, aim.orientation, 0.0);
}
