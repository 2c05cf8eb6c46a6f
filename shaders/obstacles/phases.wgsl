// The stretches of a run in which no obstacle opens or closes. Those in which the same obstacles are
// solid have one layout. The importing shader defines `phase_start(phase)`: the steps done when it
// begins, and its layout.

fn layout_after(steps_done: u32) -> u32 {
    if PHASES == 1u {
        return 0u;
    }
    var low = 0u;
    var high = PHASES - 1u;
    while low < high {
        let middle = (low + high + 1u) / 2u;
        let has_begun = phase_start(middle).x <= steps_done;
        low = select(low, middle, has_begun);
        high = select(middle - 1u, high, has_begun);
    }
    return phase_start(low).y;
}

// Whether other obstacles are solid in the step after `steps_done` than in the one before it.
fn switches_after(steps_done: u32) -> bool {
    return layout_after(steps_done) != layout_after(steps_done - 1u);
}
