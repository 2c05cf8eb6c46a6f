// The nearest agents in order, ties by id, as the sweep meets them.
// needs bin/sweep

struct Near {
    distance_squared: f32,
    id: u32,
    index: u32,
}

var<private> nearest: array<Near, NEIGHBOURS>;

fn forget_neighbours() {
    for (var slot = 0u; slot < NEIGHBOURS; slot++) { nearest[slot] = Near(FAR, 0u, 0u); }
}

fn either(a: Near, b: Near, second: bool) -> Near {
    return Near(select(a.distance_squared, b.distance_squared, second), select(a.id, b.id, second), select(a.index, b.index, second));
}

// Leaves the nearer of the two in the slot, and returns the other.
fn keep_nearer(slot: u32, near: Near) -> Near {
    let held = nearest[slot];
    let wins = (near.distance_squared < held.distance_squared) | ((near.distance_squared == held.distance_squared) & (near.id < held.id));
    nearest[slot] = either(held, near, wins);
    return either(near, held, wins);
}

fn visit(me: Me, other: Other) {
    var near = Near(other.distance_squared, body_at(other.index).id, other.index);
    for (var slot = 0u; slot < NEIGHBOURS; slot++) { near = keep_nearer(slot, near); }
}
