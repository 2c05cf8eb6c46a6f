// Where each moving goal was when its field was begun. They differ while it is being solved.

struct GoalNodes {
    published: u32,
    solving: u32,
}

#bind var<storage, read_write> route_goal_nodes: array<GoalNodes>;
