// The integrate stage: wishes become motion. Each agent writes only itself. `crowd/drive` or
// `crowd/absent` declares `before_motor` and `after_motor`.
#import motors/chassis motors/footing

// Added to the velocity to get the facing, so that an agent that is jostled does not spin.
var<private> steadying: vec3f;

fn advance(me: Me, wish: Steering) {
    let index = me.index;
    heed_ledges_unless_jumping(me);
    let asked_to_turn = TURNS && wish.angular < NOT_TURNING;
    let steered = Steering(in_space(wish.linear), select(0.0, wish.angular, asked_to_turn));
    let first = motor(me, before_motor(me, steered), asked_to_turn);
    let drive = after_motor(me, steered, first);
    let turning = drive.turning;

    let velocity = drive.velocity;
    let travel = select(velocity, me.velocity, EXPLICIT) * world.dt;
    let moved = moved_over_ground(me, travel, velocity);
    count_ahead(index, moved.position);
    note_zone(me, moved.position);
    if drive.chassis.is_bound_to_facing {
        let pose = final_pose(me, drive, moved);
        motions[index] = make_motion(moved.position, pose.velocity);
        store_facing(me, pose.orientation, pose.rotation);
        if VOLUME {
            remember(me, UP_FIELD, select(vec4f(UP, 1.0), vec4f(banked_up(me, drive.chassis, pose), 0.0), drive.chassis.flies));
        }
        return;
    }
    motions[index] = make_motion(moved.position, moved.velocity);

    var orientation = me.orientation;
    if turning {
        orientation = within_a_turn(orientation + select(drive.rotation, me.rotation, EXPLICIT) * world.dt);
    } else if is_moving(me, vec3f(moved.velocity.xy, 0.0)) {
        orientation = bearing(moved.velocity + steadying);
    }
    store_facing(me, orientation, select(0.0, drive.rotation, turning));
    if VOLUME {
        let along_velocity = !turning && is_moving(me, moved.velocity);
        let forward = select(heading(orientation), unit(moved.velocity), along_velocity);
        remember(me, UP_FIELD, vec4f(orthogonal_up(forward, me.up, orientation), f32(turning)));
    }
}

@compute @workgroup_size(WORKGROUP)
fn integrate(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    advance(load_me(index), wish_at(index));
}
