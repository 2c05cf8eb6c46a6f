// The agents between two steps: in any order, and with empty entries anywhere.
#import shared/unsorted shared/me

fn holds_an_agent(index: u32) -> bool {
    return index < world.agent_count && bodies[index].id != NOBODY;
}

// No route field has the goal node −1, so the agent chooses its waypoint anew: see
// `routes/waypoint`. The generated `forget_routes` calls this for each route of an agent.
fn forget_route(me: Me, progress_field: u32) {
    let progress = recall(me, progress_field);
    remember(me, progress_field, vec4f(progress.xy, -1.0, progress.w));
}
