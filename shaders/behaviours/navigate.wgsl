#import shared/approach shared/arrival routes/jumps

struct Navigate {
    aim: Target,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
    route: Route,
}

fn navigate(me: Me, p: Navigate) -> Steering {
    if !p.aim.exists && p.route.count == 0u {
        return Steering();
    }
    if ROUTE_JUMPS {
        let under_way = jump_under_way(me, p.route);
        if under_way != NO_JUMP || height_of(me).airborne {
            // The waypoint is left behind.
            let progress = recall(me, p.route.options.progress_field);
            remember(me, p.route.options.progress_field, vec4f(progress.xy, -1.0, progress.w));
        }
        if height_of(me).airborne {
            return Steering();
        } else if under_way != NO_JUMP {
            return take_jump(me, p.route, under_way, RUNNING);
        }
    }
    let next = next_waypoint(me, p.route, p.aim);
    if ROUTE_JUMPS {
        let ahead = jump_at_waypoint(me, p.route, next);
        if ahead != NO_JUMP {
            return take_jump(me, p.route, ahead, LINING_UP);
        }
    }
    if next.status == LAST_LEG {
        if is_zero(p.aim.velocity) {
            record_destination(me, next.offset, p.target_radius);
        }
        let pace = select(vec3f(), p.aim.velocity, p.route.leads_to_slot);
        return arrive_at(me, next.offset, pace, Approach(p.target_radius, p.slow_radius, p.time_to_target));
    }
    if p.aim.exists && is_zero(p.aim.velocity) {
        record_final_destination(me, p.aim.offset);
    }
    // Aiming against the sideways drift keeps a fast agent from swinging past a door.
    let drift = select(across(me.velocity, unit(next.offset)), vec3f(), me.kinematic);
    let swing = limited(drift * length(drift) / max(me.max_acceleration, 1e-9), length(next.offset));
    // A waypoint is near only at a turn, so slow for it as if to stop a little beyond.
    let gap = length(next.offset) + 0.5 * max(me.radius, 0.25 * route_grid[0].cell_size);
    return arrive_at(me, unit(next.offset - swing) * gap, vec3f(), Approach(0.0, 0.0, p.time_to_target));
}
