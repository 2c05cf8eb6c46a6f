// Places on a path, each known by its distance along it. The memory field's x is the agent's last
// such distance, and its y is 1 once x is set.
#import shared/me shared/texel

// The most segments that one search examines.
const PATH_SEARCH = 1024u;
// Distances that differ by less than this share of the coordinates are a tie.
const PATH_TIE = 2e-6;

struct Polyline {
    first: u32,
    segments: u32,
    closed: bool,
    length: f32,
}

struct PathSpot {
    along: f32,
    distance: f32,
}

// Where an agent is on a path, and where it goes next.
struct Waypoint {
    // The point of the path that is nearest to the probe.
    nearest: vec3f,
    // The point further on.
    ahead: vec3f,
    // The length of path beyond that point; FAR on a closed path.
    beyond: f32,
}

// Each point has its distance along the path as w.
#bind var path_points: texture_2d<f32>;

fn path_vertex(path: Polyline, index: u32) -> vec4f {
    return textureLoad(path_points, texel(path.first + min(index, path.segments)), 0);
}

fn path_within(path: Polyline, along: f32) -> f32 {
    var within = along;
    if path.closed {
        within += select(0.0, path.length, along < 0.0) - select(0.0, path.length, along >= path.length);
    }
    return clamp(within, 0.0, path.length);
}

fn path_segment(path: Polyline, along: f32) -> u32 {
    var low = 0u;
    var high = path.segments;
    while high - low > 1u {
        let middle = (low + high) / 2u;
        let is_before = path_vertex(path, middle).w <= along;
        low = select(low, middle, is_before);
        high = select(middle, high, is_before);
    }
    return low;
}

fn path_point(path: Polyline, along: f32) -> vec3f {
    let segment = path_segment(path, along);
    let start = path_vertex(path, segment);
    let span = path_vertex(path, segment + 1u) - start;
    return in_space(start.xyz + span.xyz * ((along - start.w) / max(span.w, TINY)));
}

// The nearest spot to `probe` between two vertices, and between two distances along the path.
fn path_spot(start: vec4f, end: vec4f, probe: vec3f, least: f32, most: f32) -> PathSpot {
    let span = end - start;
    let half_way = in_space(span.xyz * 0.5);
    let offset = offset_between(start.xyz + half_way, probe) + half_way;
    let share = dot(offset, span.xyz) / max(dot(span.xyz, span.xyz), TINY);
    let along = clamp(start.w + share * span.w, max(least, start.w), min(most, end.w));
    return PathSpot(along, length(offset - span.xyz * ((along - start.w) / max(span.w, TINY))));
}

fn path_tie(probe: vec3f, spot: PathSpot) -> f32 {
    return PATH_TIE * (length(probe) + spot.along + spot.distance);
}

// The nearest of the chords that span `stride` segments each. A tie goes to the earliest.
fn path_scan(path: Polyline, probe: vec3f, first: u32, end: u32, stride: u32) -> PathSpot {
    var best = PathSpot(0.0, FAR);
    for (var index = first; index < end; index += stride) {
        let spot = path_spot(path_vertex(path, index), path_vertex(path, index + stride), probe, 0.0, FAR);
        if spot.distance < best.distance - path_tie(probe, spot) {
            best = spot;
        }
    }
    return best;
}

// A very long path is searched coarsely first.
fn path_nearest_overall(path: Polyline, probe: vec3f) -> f32 {
    let stride = (path.segments + PATH_SEARCH - 1u) / PATH_SEARCH;
    let rough = path_scan(path, probe, 0u, path.segments, stride).along;
    if stride == 1u {
        return rough;
    }
    let segment = path_segment(path, rough);
    return path_scan(path, probe, segment - min(segment, stride), min(segment + stride, path.segments), 1u).along;
}

// Searches `reach` onward from `start`. A tie goes to the latest, so a path may double back.
fn path_nearest_after(path: Polyline, probe: vec3f, start: f32, reach: f32) -> f32 {
    var segment = path_segment(path, start);
    var least = start;
    var most = start + reach;
    var best = PathSpot(start, FAR);
    for (var examined = 0u; examined < PATH_SEARCH; examined++) {
        let end = path_vertex(path, segment + 1u);
        let spot = path_spot(path_vertex(path, segment), end, probe, least, most);
        if spot.distance <= best.distance + path_tie(probe, spot) {
            best = PathSpot(spot.along, min(spot.distance, best.distance));
        }
        segment++;
        if most <= end.w || (segment == path.segments && !path.closed) {
            break;
        }
        if segment == path.segments {
            segment = 0u;
            least = 0.0;
            most -= end.w;
        }
    }
    return best.along;
}

// Moves the agent's place on the path to the point nearest to `probe`, and looks ahead from there.
fn next_on_path(me: Me, path: Polyline, memory_field: u32, probe: vec3f, look_ahead: f32, may_go_back: bool) -> Waypoint {
    let last = recall(me, memory_field);
    var along = last.x;
    if last.y == 0.0 {
        along = path_within(path, path_nearest_overall(path, me.position));
    }
    // On a small loop, a point too far ahead would come round behind the agent.
    let furthest = path.length * select(1.0, 0.25, path.closed);
    let reach = min(2.0 * look_ahead + me.max_speed * steering_dt(), furthest);
    let back = select(0.0, select(min(reach, along), reach, path.closed), may_go_back);
    along = path_within(path, path_nearest_after(path, probe, path_within(path, along - back), back + reach));
    remember(me, memory_field, vec4f(along, 1.0, 0.0, 0.0));

    let ahead = path_within(path, along + min(look_ahead, furthest));
    return Waypoint(path_point(path, along), path_point(path, ahead), select(path.length - ahead, FAR, path.closed));
}
