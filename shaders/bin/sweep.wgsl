// The one pass over an agent's neighbours. The user declares `visit(me, other)` and
// `forget_neighbours()`.
// needs bin/grid shared/neighbour

const CANDIDATE_SAMPLING = 64u;

var cell_starts: texture_storage_2d<r32uint, read>;

// Visits every `stride`-th candidate, until more than `budget` have come up. Returns how many
// there are in all. Each row of cells is one strip of agents, clipped to the search circle.
fn sweep_strips(me: Me, radius: f32, stride: u32, phase: u32, budget: u32) -> u32 {
    let center = grid_point(me.position);
    // In cells: more than rounding can move a point.
    let slack = in_space(1e-3 + 1e-6 * (abs(center) + grid.wrap_cells));
    let reach = in_space(radius * grid.inverse_cell_size + slack);
    let low = floor(center - reach);
    let covered = floor(center + reach) - low + 1.0;
    // A search wider than the table takes each cell once, unclipped.
    let everything = covered > grid.cells;
    let span = min(covered, grid.cells);
    let first = folded(low);
    // A strip that runs off the end of its row goes on at the start.
    let pieces = select(1.0, 2.0, first.x + span.x > grid.cells.x);

    // Read once: some drivers would fetch these again in every turn of the loops.
    let size = world.size;
    let inverse_size = world.inverse_size;
    let table = grid;

    var total = 0u;
    var skip = phase;
    var at = vec3f(); // piece, row, layer
    loop {
        let apart = max(abs(low + at + 0.5 - center) - 0.5 - slack, vec3f());
        let gap = in_space(select(apart, vec3f(), everything) * table.cell_size).yz;
        let chord_squared = radius * radius - dot(gap, gap);
        let half_chord = sqrt(max(chord_squared, 0.0)) * table.inverse_cell_size.x + slack.x;
        let clipped = floor(center.x + vec2f(-half_chord, half_chord)) + vec2f(0.0, 1.0) - low.x;
        let columns = select(clipped, vec2f(0.0, span.x), everything.x) + first.x - at.x * table.cells.x;
        let ends = vec2u(clamp(columns, vec2f(), vec2f(table.cells.x)));
        let unfolded = in_space(vec3f(0.0, first.yz + at.yz));
        let row = cell_index(table, select(unfolded, unfolded - table.cells, unfolded >= table.cells));

        let start = textureLoad(cell_starts, texel(row + ends.x)).x;
        let end = select(start, textureLoad(cell_starts, texel(row + ends.y)).x, chord_squared >= 0.0);
        total += end - start;
        let stop = select(start, end, total <= budget);
        var index = start + skip;
        if index < stop {
            loop {
                let motion = motion_at(index);
                let offset = nearest_image(position_of(motion) - me.position, size, inverse_size);
                // Being infinitely far from itself spares an agent a branch.
                let distance_squared = select(dot(offset, offset), FAR, index == me.index);
                visit(me, Other(index, group_at(index), offset, distance_squared, velocity_of(motion)));
                continuing {
                    index += stride;
                    break if index >= stop;
                }
            }
        }
        skip = select(0u, index - end, stride > 1u);

        continuing {
            at.x += 1.0;
            if at.x == pieces {
                at = vec3f(0.0, at.y + 1.0, at.z);
            }
            if VOLUME && at.y == span.y {
                at = vec3f(0.0, 0.0, at.z + 1.0);
            }
            break if select(at.y == span.y, at.z == span.z, VOLUME);
        }
    }
    return total;
}

fn sample_phase(me: Me) -> u32 {
    return u32(unit_interval(random_bits(me.id, me.step, STREAM_SAMPLE)) * f32(sample_stride));
}

// Nearly every search fits the cap and is swept once. One that does not starts again with a stride.
fn sweep(me: Me, radius: f32) {
    var total = 0u;
    var phase = 0u;
    var budget = world.max_candidates;
    loop {
        forget_neighbours();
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
