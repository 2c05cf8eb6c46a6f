// Both stages in one pass, which need not store the wish or load the agent twice.
#import steer integrate

@compute @workgroup_size(WORKGROUP)
fn steer_and_integrate(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let me = load_me(index);
    advance(me, wish_of(me));
}
