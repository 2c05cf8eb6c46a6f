// What `waypoint` needs where crowds make no way longer.

const CONGESTION = false;

fn own_length_code(me: Me, field: u32) -> u32 {
    return 0u;
}

fn excess_length(me: Me, field: u32, own: u32, offset: vec3f, node: vec2i) -> f32 {
    return 0.0;
}

fn recent_turns(me: Me, route: Route) -> f32 {
    return 0.0;
}

fn count_turn(me: Me, route: Route, is_same_field: bool, before: vec3f, after: vec3f) {}
