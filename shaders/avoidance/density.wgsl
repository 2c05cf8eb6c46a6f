// How densely people stand ahead of a pedestrian, and to which side. They are counted in a strip along
// its way, during the search for its nearest neighbours. The way is known only after that search, so
// the strip is the last step's: its direction in xy, and in zw the room to the walls on the left and
// on the right. What lies beyond a wall is neither counted nor taken for free ground. Lengths are in
// the pedestrian's radii.
#import avoidance/params avoidance/solve shared/neighbour

// How far the strip reaches ahead and behind, and to each side.
const STRIP_LENGTH = 12.0;
const STRIP_HALF_WIDTH = 4.0;
// People count as ahead fully from this far on, and not at all abreast.
const ABREAST = 1.5;
// The area under the weights of the front half of the strip.
const STRIP_AREA = (0.5 * (STRIP_LENGTH - ABREAST) + ABREAST * ABREAST / (6.0 * STRIP_LENGTH)) * STRIP_HALF_WIDTH * (16.0 / 15.0);
// The room to a side that has no wall.
const NO_WALL = STRIP_HALF_WIDTH + 1.0;
const LEAST_RADIUS = 1e-6;
// A weight that is added to those counted, so that one at the edge of the strip skews little.
const FEW = 0.1;
// Another body counts by its area, and as at most this many of the pedestrian's own.
const MOST_BODIES = 4.0;

var<private> strip: vec4f;
// The weights of those ahead and of all, and the sum of how far to the left all are.
var<private> people_counted: vec3f;

fn count_person(me: Me, other: Other, is_an_anchor: bool) {
    let scale = 1.0 / max(me.radius, LEAST_RADIUS);
    let offset = other.offset.xy * scale;
    let along = dot(strip.xy, offset);
    let aside = strip.x * offset.y - strip.y * offset.x;
    let lengthwise = max(1.0 - abs(along) * (1.0 / STRIP_LENGTH), 0.0);
    let crosswise = max(1.0 - aside * aside * (1.0 / (STRIP_HALF_WIDTH * STRIP_HALF_WIDTH)), 0.0);
    var weight = lengthwise * crosswise * crosswise * saturate(min(strip.z - aside, strip.w + aside));
    if !ALIKE {
        let size = radius_of(other.group, body_at(other.index).id) * scale;
        weight *= min(size * size, MOST_BODIES);
    }
    people_counted += select(weight, 0.0, is_an_anchor | (other.index == me.index)) * vec3f(saturate(along * (1.0 / ABREAST)), 1.0, aside);
}

// The share of the weights that lies between the middle of the strip and a wall.
fn share_within(room: f32) -> f32 {
    let t = clamp(room / STRIP_HALF_WIDTH, 0.25, 1.0);
    return t * (15.0 - t * t * (10.0 - 3.0 * t * t)) / 16.0;
}

// Of the weights beyond that wall, their share times their distance from the middle.
fn moment_beyond(room: f32) -> f32 {
    let t = clamp(room / STRIP_HALF_WIDTH, 0.25, 1.0);
    return (1.0 - t * t) * (1.0 - t * t) * (1.0 - t * t) * (STRIP_HALF_WIDTH * 5.0 / 32.0);
}

struct Density {
    // People to a square radius.
    ahead: f32,
    // How far people stand to the left of the middle of the free ground, on average. Those behind
    // count too: two then move apart equally and come to rest, where a follower alone would weave.
    skew: f32,
}

fn density_in_strip() -> Density {
    let counted = people_counted * f32(sample_stride);
    let share = share_within(strip.z) + share_within(strip.w);
    let middle = (moment_beyond(strip.w) - moment_beyond(strip.z)) / share;
    return Density(counted.x / (STRIP_AREA * share), (counted.z - counted.y * middle) / (counted.y + FEW));
}

// Lays the strip for the next step along `ahead`, once the walls have their half-planes.
fn lay_strip(me: Me, p: OrcaParams, ahead: vec2f) {
    var room = vec2f(NO_WALL);
    #unroll
    for (var at = 0u; at < WALLS; at++) {
        let wall = planes[NEIGHBOURS + at];
        let gap = select(-wall.z * p.obstacle_time_horizon, 1.0, wall.z == UNCONSTRAINED.z);
        let facing = vec2f(-1.0, 1.0) * (ahead.x * wall.y - ahead.y * wall.x);
        // A wall that lies askew is farther away to the side.
        room = min(room, (1.0 + gap / max(me.radius, LEAST_RADIUS)) / max(facing * abs(facing), vec2f(1e-6)));
    }
    remember(me, STRIP_FIELD, vec4f(ahead, room));
}
