// Routes that lead members to their slots.
#import routes/moving

// The route to the anchor of the agent's squad. The request's one row has its formation's first
// slot, the slots of a squad, its first squad, and how many of its squads have a field.
fn slot_route(me: Me, request: u32, options: RouteOptions) -> Route {
    var route = fixed_route(me, request, options);
    let row = route_row(route.first);
    let membership = recall(me, FORMATION_FIELD).x;
    let number = u32(abs(membership)) - 1u;
    let squad = select(number - row.z, (number - row.x) / row.y, membership > 0.0);
    route.field = select(NO_FIELD, route.field + squad, membership != 0.0 && squad < row.w);
    if route.field != NO_FIELD {
        route.goal_node = route_goal_nodes[route.field].published;
    }
    route.count = 0u;
    route.leads_to_slot = true;
    return route;
}
