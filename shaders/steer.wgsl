// The steer stage: what each agent wants. The generated `decide` calls the scene's behaviours.
#import shared/steering

// Set if an angular behaviour is active.
var<private> turning: bool;

fn wish_of(me: Me) -> Steering {
    let wish = decide(me);
    return Steering(in_space(wish.linear), select(NOT_TURNING, wish.angular, turning));
}

@compute @workgroup_size(WORKGROUP)
fn steer(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    store_wish(index, wish_of(load_me(index)));
}
