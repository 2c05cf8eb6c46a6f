#import targets/point

// The memory field holds the goal, and w is 0 for an agent that has none.
fn goal_target(me: Me) -> Target {
    let goal = recall(me, GOAL_FIELD);
    return Target(goal.w != 0.0, offset_between(me.position, goal.xyz), vec3f(), 0.0);
}
