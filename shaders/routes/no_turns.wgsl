// Without congestion, a field is solved again only when its goal moves.

fn is_refreshing() -> bool {
    return false;
}

fn finish_refresh() {}

fn update_turn(is_idle: bool) {}
