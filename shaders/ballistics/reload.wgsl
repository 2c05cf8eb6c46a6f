// Agents reload, and those that are loaded and have a target in range are listed for `fire`. The
// generated `weapon_target` finds what each aims at.
#import ballistics/timer shared/texel shared/work_list targets/point

// For each listed agent, the offset to its target and that target's velocity.
#bind(aims) var aims_out: texture_storage_2d<rgba32float, write>;

@compute @workgroup_size(WORKGROUP)
fn reload(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let me = load_me(index);
    let weapon = weapon_params[me.group];
    if weapon.speed == 0.0 {
        return;
    }
    var wait = steps_left(me, weapon);
    if is_loaded(me, weapon) {
        let aim = weapon_target(me, weapon.range);
        if aim.exists && length_squared(aim.offset) <= weapon.range * weapon.range {
            textureStore(aims_out, texel(2u * index), vec4f(aim.offset, 0.0));
            textureStore(aims_out, texel(2u * index + 1u), vec4f(aim.velocity, 0.0));
            add_work(index);
            return;
        }
        wait = select(holding_steps(weapon), 0.0, weapon.range > LONGEST_LIMIT);
    }
    set_timer(me, weapon, wait);
}
