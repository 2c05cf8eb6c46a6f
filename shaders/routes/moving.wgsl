// needs routes/route routes/editions

fn moving_route(me: Me, request: u32) -> Route {
    var route = fixed_route(me, request);
    if route.field != NO_FIELD {
        route.edition = route_editions[route.field].shown;
    }
    return route;
}
