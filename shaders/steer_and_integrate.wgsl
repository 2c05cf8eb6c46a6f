// Both stages in one pass, which need not store the wish or load the agent twice.
#import steer integrate

@compute @workgroup_size(WORKGROUP)
fn steer_and_integrate(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    var me = load_me(index);
    let wish = wish_of(me);
    if LIMITS_FROM_ATTRIBUTES {
        // A custom behaviour may have changed them.
        me = load_me(index);
    }
    advance(me, wish);
}
