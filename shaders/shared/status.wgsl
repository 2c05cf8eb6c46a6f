// The step number and the counters. They live on the GPU so that steps need no uploads.

struct Status {
    step: u32,
    capped_in_step: atomic<u32>,
    capped_low: u32,
    capped_high: u32,
    sampled_searches: atomic<u32>,
    sampled_candidates: atomic<u32>,
    // The bits of a float.
    worst_overlap: atomic<u32>,
    contacts_in_step: atomic<u32>,
    contacts_low: u32,
    contacts_high: u32,
    arrived: atomic<u32>,
    unreachable: atomic<u32>,
    // `alive` and `blocked` are used only where agents come and go.
    alive: u32,
    blocked: atomic<u32>,
    blocked_shots: atomic<u32>,
    stuck: atomic<u32>,
}

#bind var<storage, read_write> status: Status;
