// Whether the solving of the moving goals' fields starts in this step, and whether it is done in it.
// With congestion, also whether the crowd is measured in it.

struct Progress {
    starts: u32,
    is_done: u32,
    measures: u32,
}

#bind var<storage, read_write> route_progress: Progress;
