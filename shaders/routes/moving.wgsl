#import routes/route routes/goal_nodes

fn moving_route(me: Me, request: u32, fields: RouteMemory) -> Route {
    var route = fixed_route(me, request, fields);
    if route.field != NO_FIELD {
        route.goal_node = route_goal_nodes[route.field].published;
    }
    return route;
}
