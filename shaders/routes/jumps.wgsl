// Taking the jumps on a route.
#import routes/waypoint shared/run_up

const NO_JUMP = 0xffffffffu;
// The `time_to_target` of a run-up.
const RUN_UP_RESPONSE = 0.1;
// An agent lines up once it is within this share of the run-up of its start, and a few cells.
const NEAR_THE_START = 0.5;

struct RouteJump {
    site: JumpParams,
    run_up: f32,
}

fn jump_row(route: Route, number: u32) -> u32 {
    return jumps_of(route.body).x + number * ROWS_OF_A_JUMP;
}

fn route_jump(route: Route, number: u32) -> RouteJump {
    let row = jump_row(route, number);
    let line = bitcast<vec4f>(table_row(row + 1u));
    let arc = bitcast<vec4f>(table_row(row + 2u));
    let radii = bitcast<vec4f>(table_row(row + 3u));
    let site = JumpParams(table_row(row).w, vec3f(line.xy, 0.0), vec3f(line.zw, 0.0), arc.x, arc.y, arc.z, radii.x, radii.y);
    return RouteJump(site, arc.w);
}

// The jump that the agent is running up to, unless it has been pushed out of the lane.
fn jump_under_way(me: Me, route: Route) -> u32 {
    let number = u32(recall(me, RUN_UP_FIELD).x) - 1u;
    if route_grid[0].nodes == 0u || number >= jumps_of(route.body).y {
        return NO_JUMP;
    }
    let jump = route_jump(route, number);
    let offset = offset_between(me.position, jump.site.place);
    let direction = unit(jump.site.span);
    let is_near = dot(offset, direction) < 2.0 * jump.run_up + 4.0 * route_grid[0].cell_size;
    return select(NO_JUMP, number, is_near && length(across(offset, direction)) < 0.5 * jump.run_up + me.radius);
}

// The jump whose run-up starts at the waypoint, once that is near.
fn jump_at_waypoint(me: Me, route: Route, leg: RouteLeg) -> u32 {
    let node = vec2i(recall(me, route.options.waypoint_field).zw);
    if leg.status != EN_ROUTE || direction_at(route.field, node) != JUMP {
        return NO_JUMP;
    }
    for (var number = 0u; number < jumps_of(route.body).y; number++) {
        if table_row(jump_row(route, number)).x == node_number(node) {
            let near = NEAR_THE_START * route_jump(route, number).run_up + 3.0 * max(me.radius, route_grid[0].cell_size);
            return select(NO_JUMP, number, length(leg.offset) < near);
        }
    }
    return NO_JUMP;
}

fn take_jump(me: Me, route: Route, number: u32, stage: f32) -> Steering {
    let jump = route_jump(route, number);
    let next = run_up_to(me, jump.site, jump.run_up, RUN_UP_RESPONSE, stage);
    if next.stage == RUNNING {
        keep_running(me, number + 1u);
    }
    return next.steering;
}
