// Trails are a ring buffer of rows. A row has one piece of each trail, and the newest row still grows.

struct TrailClock {
    now: u32,
    // Steps after which a piece has faded.
    lifetime: f32,
    // The first pieces of the row to write, and of the row that was written last.
    row: u32,
    last_row: u32,
}

#bind var<uniform> trail_clock: TrailClock;
