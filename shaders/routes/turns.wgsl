// Starts each refresh, and gives its fields of fixed goals the jobs after those of moving goals.
#import routes/work routes/refresh routes/progress

struct TurnJob {
    field: u32,
    body: u32,
    key: u32,
}

struct Turn {
    last_start: u32,
    // Counted from the first field of a fixed goal.
    next_field: u32,
    is_under_way: u32,
    jobs: array<TurnJob>,
}

#bind var<storage, read_write> route_turn: Turn;
// For each field: its body, and a key that changes when the host gives the field another goal.
#bind var route_field_keys: texture_2d<u32>;

fn is_refreshing() -> bool {
    return route_turn.is_under_way != 0u;
}

fn finish_refresh() {
    route_turn.is_under_way = 0u;
}

fn update_turn(is_idle: bool) {
    let refresh = route_refresh[0];
    let starts = is_idle && status.step - route_turn.last_start >= refresh.interval;
    route_progress.measures = u32(starts);
    for (var job = 0u; job < refresh.turn; job++) {
        if starts {
            let field = MOVING_GOALS + (route_turn.next_field + job) % max(refresh.fixed_fields, 1u);
            let row = textureLoad(route_field_keys, texel(field), 0);
            route_turn.jobs[job] = TurnJob(select(NO_FIELD, field, job < refresh.fixed_fields), row.x, row.y);
        }
        let taken = route_turn.jobs[job];
        var field = NO_FIELD;
        if (starts || is_refreshing()) && taken.field < MOVING_GOALS + refresh.fixed_fields {
            let row = textureLoad(route_field_keys, texel(taken.field), 0);
            field = select(NO_FIELD, taken.field, row.x == taken.body && row.y == taken.key);
        }
        route_jobs[MOVING_GOALS + job] = RouteJob(taken.body, field, NO_FIELD, 0u);
    }
    if starts {
        route_turn.last_start = status.step;
        route_turn.next_field = (route_turn.next_field + refresh.turn) % max(refresh.fixed_fields, 1u);
        route_turn.is_under_way = 1u;
    }
}
