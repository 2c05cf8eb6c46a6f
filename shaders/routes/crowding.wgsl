// Measures how dense and how slow the crowd is in each patch, when a refresh starts. The sums are
// whole numbers, so the order of the agents cannot matter.
#import shared/me routes/delays routes/progress routes/refresh

// The tally of a patch that is covered with bodies at rest.
const FULL_TALLY = 4096.0;
// A tally up to this delays nobody: it is that of a crowd that walks freely.
const FREE_TALLY = 300u;
const TALLY_IN_A_DELAY = 7u;
const MAX_DELAY = 255u;

#bind var<storage, read_write> route_tallies: array<atomic<u32>>;
// Each patch's tally, smoothed over time.
#bind var<storage, read_write> route_crowding: array<u32>;
#bind(route_delays) var route_delays_out: texture_storage_2d<r32uint, write>;

// Shares each body's area, times the share of its speed that it lacks, among four patches.
fn tally_body(me: Me) {
    let grid = route_grid[0];
    let side = grid.cell_size * f32(grid.patch_side);
    let slowness = saturate(1.0 - length(me.velocity) / max(me.max_speed, 1e-9));
    let weight = FULL_TALLY * slowness * min(PI * me.radius * me.radius / (side * side), 4.0);
    let counts = vec2f(vec2u(grid.patch_columns, route_refresh[0].patches / grid.patch_columns));
    let place = (me.position.xy - grid.origin + 0.5 * grid.cell_size) / side - 0.5;
    for (var corner = 0u; corner < 4u; corner++) {
        let at = floor(place) + vec2f(vec2u(corner & 1u, corner >> 1u));
        let nearness = 1.0 - abs(place - at);
        if all(at >= vec2f()) && all(at < counts) {
            atomicAdd(&route_tallies[patch_number(vec2u(at))], u32(weight * nearness.x * nearness.y + 0.5));
        }
    }
}

fn smooth_patch(number: u32) {
    let tally = min(atomicExchange(&route_tallies[number], 0u), u32(FULL_TALLY));
    let share = route_refresh[0].new_share;
    let smoothed = (tally * share + route_crowding[number] * (256u - share)) / 256u;
    route_crowding[number] = smoothed;
    let delay = min((max(smoothed, FREE_TALLY) - FREE_TALLY) / TALLY_IN_A_DELAY, MAX_DELAY);
    textureStore(route_delays_out, texel(number), vec4u(delay));
}

// Both passes are idle in most steps, so they are small, and an invocation takes several items.
@compute @workgroup_size(WORKGROUP)
fn tally_crowd(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let count = select(0u, agents_alive(), route_progress.measures != 0u);
    for (var index = invocation.x; index < count; index += groups.x * WORKGROUP) {
        if group_at(index) < OWN_GROUPS {
            tally_body(load_me(index));
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn smooth_crowding(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let count = select(0u, route_refresh[0].patches, route_progress.measures != 0u);
    for (var number = invocation.x; number < count; number += groups.x * WORKGROUP) {
        smooth_patch(number);
    }
}
