// The one pass over an agent's neighbours. The user declares `visit(me, other)`,
// `reset_neighbours()` and `CHEAP_VISITS`.
#import bin/strips shared/neighbour

const CANDIDATE_SAMPLING = 64u;

fn visit_candidate(me: Me, index: u32, offset: vec3f, velocity: vec3f, is_none: bool) {
    // Being infinitely far spares a branch, for the agent itself and for one past the end.
    let distance_squared = select(dot(offset, offset), FAR, is_none | (index == me.index));
    visit(me, Other(index, group_at(index), offset, distance_squared, velocity));
}

// For a search that crosses no seam of the world.
fn visit_directly(me: Me, band: Band, turn: i32, is_none: bool) {
    let index = candidate_of(band, turn);
    let motion = motion_at(index);
    visit_candidate(me, index, position_of(motion) - me.position, velocity_of(motion), is_none);
}

// The usual case, for visits so brief that looping and wrapping would be much of their cost.
// They must ignore whoever is `FAR`.
fn visit_in_fours(me: Me, band: Band, count: i32) {
    var turn = 0;
    loop {
        visit_directly(me, band, turn, false);
        visit_directly(me, band, turn + 1, turn + 1 >= count);
        visit_directly(me, band, turn + 2, turn + 2 >= count);
        visit_directly(me, band, turn + 3, turn + 3 >= count);
        continuing {
            turn += 4;
            break if turn >= count;
        }
    }
}

// Visits every `stride`-th candidate, until more than `budget` have come up. Returns how many
// there are in all.
fn sweep_strips(me: Me, radius: f32, stride: u32, phase: u32, budget: u32) -> u32 {
    let area = area_around(me.position, radius);
    let in_fours = CHEAP_VISITS && stride == 1u && !area.meets_a_seam;
    // Read once: some drivers would fetch these again in every turn of the loops.
    let size = world.size;
    let inverse_size = world.inverse_size;

    var total = 0u;
    var turn = i32(phase);
    var at = vec3f();
    loop {
        let band = band_at(area, at);
        total += u32(band.count);
        let count = select(0, band.count, total <= budget);
        if in_fours && count > 0 {
            visit_in_fours(me, band, count);
        }
        if !in_fours && turn < count {
            loop {
                let index = candidate_of(band, turn);
                let motion = motion_at(index);
                let offset = nearest_image(position_of(motion) - me.position, size, inverse_size);
                visit_candidate(me, index, offset, velocity_of(motion), false);
                continuing {
                    turn += i32(stride);
                    break if turn >= count;
                }
            }
        }
        turn = select(0, turn - count, stride > 1u);

        continuing {
            at = band_after(area, at);
            break if is_beyond(area, at);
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
