// needs targets/point

// The slot holds the goal, and w is 0 for an agent that has none.
const GOAL_SLOT = max(MEMORY_SLOTS, 1u) - 1u;

fn goal_target(me: Me) -> Target {
    let goal = recall(me, GOAL_SLOT);
    return Target(goal.w != 0.0, offset_between(me.position, goal.xyz), vec3f(), 0.0);
}
