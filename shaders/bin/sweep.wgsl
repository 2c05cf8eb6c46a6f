// The one pass over an agent's neighbours. The importing shader declares `visit(me, other)`,
// `reset_neighbours()` and `CHEAP_VISITS`.
#import bin/strips shared/neighbour

const CANDIDATE_SAMPLING = 64u;

fn visit_candidate(me: Me, index: u32, offset: vec3f, velocity: vec3f, is_none: bool) {
    // The agent itself, and a candidate past the list's end, get the distance `FAR` to save a
    // branch.
    let distance_squared = select(dot(offset, offset), FAR, is_none | (index == me.index));
    visit(me, Other(index, group_at(index), offset, distance_squared, velocity));
}

// For a search that crosses no seam of the world.
fn visit_directly(me: Me, band: Band, list_index: i32, is_none: bool) {
    let index = candidate_of(band, list_index);
    let motion = motion_at(index);
    visit_candidate(me, index, position_of(motion) - me.position, velocity_of(motion), is_none);
}

// The usual case, for visits so brief that looping and wrapping would be much of their cost.
// `visit` must ignore a candidate at the distance `FAR`.
fn visit_in_fours(me: Me, band: Band, count: i32) {
    var list_index = 0;
    loop {
        visit_directly(me, band, list_index, false);
        visit_directly(me, band, list_index + 1, list_index + 1 >= count);
        visit_directly(me, band, list_index + 2, list_index + 2 >= count);
        visit_directly(me, band, list_index + 3, list_index + 3 >= count);
        continuing {
            list_index += 4;
            break if list_index >= count;
        }
    }
}

// Visits every `stride`-th candidate, until more than `budget` have come up. Returns how many
// there are in all.
fn sweep_strips(me: Me, radius: f32, stride: u32, phase: u32, budget: u32) -> u32 {
    let area = area_around(me.position, radius);
    let in_fours = CHEAP_VISITS && stride == 1u && !area.meets_a_seam;
    // Read once: some drivers would fetch these again in every iteration of the loops.
    let size = world.size;
    let inverse_size = world.inverse_size;

    var total = 0u;
    var list_index = i32(phase);
    var at = vec3f();
    loop {
        let band = band_at(area, at);
        total += u32(band.count);
        let count = select(0, band.count, total <= budget);
        if in_fours && count > 0 {
            visit_in_fours(me, band, count);
        }
        if !in_fours && list_index < count {
            loop {
                let index = candidate_of(band, list_index);
                let motion = motion_at(index);
                let offset = nearest_image(position_of(motion) - me.position, size, inverse_size);
                visit_candidate(me, index, offset, velocity_of(motion), false);
                continuing {
                    list_index += i32(stride);
                    break if list_index >= count;
                }
            }
        }
        list_index = select(0, list_index - count, stride > 1u);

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
