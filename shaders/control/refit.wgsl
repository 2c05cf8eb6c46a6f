// After a live change to the obstacles, the world or the agents' sizes.
#import obstacles/refit

@compute @workgroup_size(WORKGROUP)
fn refit(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if !holds_an_agent(index) {
        return;
    }
    let me = load_me(index);
    let place = free_place(me);
    if any(place != me.position) {
        let out = unit(offset_between(me.position, place));
        motions[index] = make_motion(place, me.velocity - out * min(dot(me.velocity, out), 0.0));
    }
    if outlines[0].x != 0.0 {
        forget_routes(me);
    }
}
