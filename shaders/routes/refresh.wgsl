// With congestion, fields are solved again at intervals: those of all moving goals, and the others
// in turn.

struct RouteRefresh {
    // Steps from the start of one refresh to the next.
    interval: u32,
    // The fields of fixed goals: how many there are, and how many a refresh takes.
    fixed_fields: u32,
    turn: u32,
    patches: u32,
    // The weight of a new tally against the earlier ones, out of 256.
    @size(16) new_share: u32,
}

#bind var<uniform> route_refresh: array<RouteRefresh, 1>;
