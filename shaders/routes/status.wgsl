// How far an agent is with its route.

// No field is ready yet.
const WAITING = 0.0;
const EN_ROUTE = 1.0;
// The waypoint is the goal itself.
const LAST_LEG = 2.0;
// There is no route.
const LOST = 3.0;
// The waypoint is as near as the agent can get to its goal.
const NEAREST_LEG = 4.0;
