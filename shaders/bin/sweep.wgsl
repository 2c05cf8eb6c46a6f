// The one pass over an agent's neighbours. The importing shader declares `visit(me, other)`,
// `reset_neighbours()` and `VISITS_AT_ONCE`. If that is above 1, `visit` must ignore a candidate at
// the distance `FAR`.
#import bin/strips shared/neighbour

const CANDIDATE_SAMPLING = 64u;

// Visits every `stride`-th candidate of the first `count`, from `first` on. Returns the next that
// would be due.
fn visit_band(me: Me, band: Band, count: i32, first: i32, stride: i32) -> i32 {
    var next = first;
    loop {
        // All are read before any is visited, so that the reads overlap.
        var indices: array<u32, VISITS_AT_ONCE>;
        var motions_read: array<Motion, VISITS_AT_ONCE>;
        #unroll
        for (var at = 0u; at < VISITS_AT_ONCE; at++) {
            // Past the end, the agent itself stands in.
            let exists = at == 0u || next < count;
            indices[at] = select(me.index, candidate_of(band, next), exists);
            motions_read[at] = motion_at(indices[at]);
            next += select(0, stride, exists);
        }
        #unroll
        for (var at = 0u; at < VISITS_AT_ONCE; at++) {
            let offset = offset_between(me.position, position_of(motions_read[at]));
            // The agent itself gets the distance `FAR`, to save a branch.
            let distance_squared = select(length_squared(offset), FAR, indices[at] == me.index);
            visit(me, Other(indices[at], group_at(indices[at]), offset, distance_squared, velocity_of(motions_read[at])));
        }
        if next >= count {
            break;
        }
    }
    return next;
}

// Visits every `stride`-th candidate, until more than `budget` have come up. Returns how many
// there are in all.
fn sweep_strips(me: Me, radius: f32, stride: u32, phase: u32, budget: u32) -> u32 {
    let area = area_around(me.position, radius);
    var total = 0u;
    var next = i32(phase);
    var at = vec3f();
    loop {
        let band = band_at(area, at);
        total += u32(band.count);
        let count = select(0, band.count, total <= budget);
        if next < count {
            next = visit_band(me, band, count, next, i32(stride));
        }
        next -= count;
        at = band_after(area, at);
        if is_beyond(area, at) {
            break;
        }
    }
    return total;
}

fn sample_phase(me: Me) -> u32 {
    return u32(unit_interval(random_bits(me.id, status.step, STREAM_SAMPLE)) * f32(sample_stride));
}

// Nearly every search fits the cap and is swept once. One that does not starts again with a stride.
fn sweep(me: Me, radius: f32) {
    var total = 0u;
    var phase = 0u;
    var budget = world.max_candidates;
    loop {
        reset_neighbours();
        total = sweep_strips(me, radius, sample_stride, phase, budget);
        if total <= budget {
            break;
        }
        sample_stride = (total - 1u) / world.max_candidates + 1u;
        phase = sample_phase(me);
        budget = total;
    }
    if sample_stride > 1u {
        atomicAdd(&status.capped_in_step, 1u);
    }
    if me.index % CANDIDATE_SAMPLING == 0u {
        atomicAdd(&status.sampled_searches, 1u);
        atomicAdd(&status.sampled_candidates, min(total, world.max_candidates));
    }
}
