#import routes/route routes/goal_nodes

fn moving_route(me: Me, request: u32, options: RouteOptions) -> Route {
    var route = fixed_route(me, request, options);
    if route.field != NO_FIELD {
        route.goal_node = route_goal_nodes[route.field].published;
    }
    return route;
}
