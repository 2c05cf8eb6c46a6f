// Each surveyed group's centre and bounds, summed in a fixed order in three passes: the agents into
// `LANES` tallies, those into one workgroup's worth, and those into one. A dispatch's y is the
// group.
#import survey/landmarks

const PARTIAL_TALLIES = 64u;

struct Tally {
    // Positions from the middle of the world, and their squares in units of its size.
    sum: vec3f,
    count: u32,
    squares: vec3f,
    // The same two sums in units of the world's size from its corner, the short way round, for a
    // group that straddles a seam.
    seam_sum: vec3f,
    seam_squares: vec3f,
    velocity: vec3f,
    low: vec3f,
    high: vec3f,
}

// Holds LANES for each surveyed group.
#bind var<storage, read_write> tallies: array<Tally>;

fn empty_tally() -> Tally {
    return Tally(vec3f(), 0u, vec3f(), vec3f(), vec3f(), vec3f(), vec3f(FAR), vec3f(-FAR));
}

fn merged(a: Tally, b: Tally) -> Tally {
    return Tally(
        a.sum + b.sum,
        a.count + b.count,
        a.squares + b.squares,
        a.seam_sum + b.seam_sum,
        a.seam_squares + b.seam_squares,
        a.velocity + b.velocity,
        min(a.low, b.low),
        max(a.high, b.high),
    );
}

fn merged_run(first: u32, count: u32, stride: u32) -> Tally {
    var tally = empty_tally();
    for (var at = 0u; at < count; at += stride) {
        tally = merged(tally, tallies[first + at]);
    }
    return tally;
}

@compute @workgroup_size(PARTIAL_TALLIES)
fn tally_agents(@builtin(global_invocation_id) invocation: vec3u) {
    let first = group_surveys[invocation.y].first_tally;
    if first == NONE {
        return;
    }
    let middle = world.origin + 0.5 * world.size;
    let inverse_size = world.inverse_size;
    let count = agents_alive();
    var tally = empty_tally();
    for (var index = invocation.x; index < count; index += LANES) {
        if body_at(index).group == invocation.y {
            let motion = motion_at(index);
            let position = position_of(motion);
            let plain = in_space(position - middle);
            var one = Tally(plain, 1u, vec3f(), vec3f(), vec3f(), velocity_of(motion), position, position);
            if EDGES == WRAP {
                let share = plain * inverse_size;
                one.squares = share * share;
                one.seam_sum = in_space(share + select(vec3f(0.5), vec3f(-0.5), share >= vec3f()));
                one.seam_squares = one.seam_sum * one.seam_sum;
            }
            tally = merged(tally, one);
        }
    }
    tallies[first + invocation.x] = tally;
}

@compute @workgroup_size(PARTIAL_TALLIES)
fn tally_lanes(@builtin(global_invocation_id) invocation: vec3u) {
    let first = group_surveys[invocation.y].first_tally;
    if first != NONE {
        tallies[first + invocation.x] = merged_run(first + invocation.x, LANES, PARTIAL_TALLIES);
    }
}

@compute @workgroup_size(1)
fn tally_partials(@builtin(global_invocation_id) invocation: vec3u) {
    let first = group_surveys[invocation.y].first_tally;
    if first == NONE {
        return;
    }
    let tally = merged_run(first, PARTIAL_TALLIES, 1u);
    if tally.count == 0u {
        return;
    }
    let count = f32(tally.count);
    var center = world.origin + 0.5 * world.size + tally.sum / count;
    if EDGES == WRAP {
        // Along each axis, measure from the seam if the group is clearly more compact that way.
        let plain = tally.sum / count * world.inverse_size;
        let seam = tally.seam_sum / count;
        let straddles = tally.seam_squares / count - seam * seam < 0.8 * (tally.squares / count - plain * plain) - 1e-5;
        center = select(center, world.origin + seam * world.size, straddles);
    }
    let velocity = tally.velocity / count;
    store_landmark(invocation.y, Landmark(center, status.step, velocity, bearing(velocity)));
    let extent = tally.high - tally.low;
    store_landmark(GROUPS + invocation.y, Landmark(tally.low, 0u, vec3f(), max(extent.x, max(extent.y, extent.z))));
}
