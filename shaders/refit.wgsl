// The refit stage: makes room for the obstacles that become solid in the next step. Velocities are
// left to the motors, which meet the obstacles then.
#import obstacles/phases obstacles/refit

#bind var<uniform> phase_starts: array<vec4u, PHASES>;

fn phase_start(phase: u32) -> vec2u {
    return phase_starts[phase].xy;
}

@compute @workgroup_size(WORKGROUP)
fn make_room(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if switches_after(status.step) && holds_an_agent(index) {
        let me = load_me(index);
        motions[index] = make_motion(free_place(me), me.velocity);
    }
}
