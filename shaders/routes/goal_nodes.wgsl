// For each moving goal, the goal node of the field that agents follow and that of the field being
// solved. The two are equal unless a new field is under way.

struct GoalNodes {
    published: u32,
    solving: u32,
}

#bind var<storage, read_write> route_goal_nodes: array<GoalNodes>;
