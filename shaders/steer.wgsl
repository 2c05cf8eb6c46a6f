// The second stage: what each agent wants. The generated `decide` calls the scene's behaviours.
// needs shared/steering

// Set once an angular behaviour has a say.
var<private> turning: bool;

@compute @workgroup_size(WORKGROUP)
fn steer(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let wish = decide(load_me(index));
    store_wish(index, Steering(in_space(wish.linear), select(NOT_TURNING, wish.angular, turning)));
}
