#import pipeline/goal routes/waypoint

struct RouteDecomposer {
    aim: Target,
    route: Route,
}

// The route field leads only to the target, so an earlier decomposer's waypoint is kept.
fn route_decomposer(me: Me, p: RouteDecomposer, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    if p.aim.exists && !goal.is_waypoint {
        let next = next_waypoint(me, p.route, p.aim);
        goal.is_waypoint = next.status != LAST_LEG;
        goal.offset = next.offset + select(goal.offset - p.aim.offset, vec3f(), goal.is_waypoint);
        // A waypoint is near only at a turn, so slow for it as if to stop a little beyond.
        goal.beyond = select(0.0, 0.5 * max(me.radius, 0.25 * route_grid[0].cell_size), goal.is_waypoint);
    }
    return goal;
}
