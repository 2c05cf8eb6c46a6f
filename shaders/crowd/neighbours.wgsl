// The nearest bodies. Each pass over them is a loop that reads them anew, which keeps the shader
// short and its registers few. `sight` or `all_in_sight` declares `hidden_neighbours`.
#import avoidance/orca crowd/state

const HAS_CARS = (CARS.x | CARS.y) != 0u;

// One of a pair, with places measured from the steering agent.
struct Party {
    position: vec2f,
    // `NO_PLACE` in x if there is none.
    goal: vec2f,
    stance: u32,
    leaves_on_arrival: bool,
}

struct NearBody {
    id: u32,
    group: u32,
    params: OrcaParams,
    signal: Signal,
    party: Party,
    offset: vec2f,
    direction: vec2f,
    velocity: vec2f,
    distance: f32,
    // The distance at which the two touch.
    radii: f32,
    gap: f32,
}

// A bit for each entry of `nearest` that holds an agent, and for those that no wall hides.
var<private> near_entries: u32;
var<private> seen_entries: u32;
// The gap to the nearest agent that `max_neighbours` left out, with what a pedestrian may squeeze.
var<private> left_out_gap: f32;

fn gather_neighbours(me: Me, p: OrcaParams) {
    left_out_gap = find_nearest(me, p.radius, p.max_neighbours, true);
    if HAS_PEDESTRIANS {
        left_out_gap += 2.0 * p.squeeze * me.radius;
    }
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        near_entries |= u32(nearest[at].index != me.index) << at;
    }
    seen_entries = near_entries & ~hidden_neighbours(me);
}

fn party_of(me: Me, position: vec2f, signal: Signal, p: OrcaParams) -> Party {
    let has_goal = (signal.destination.x < NO_PLACE) & (p.is_crowd != 0u);
    let goal = offset_between(me.position, vec3f(signal.destination, 0.0)).xy;
    return Party(position, select(vec2f(NO_PLACE, 0.0), goal, has_goal), signal.stance, p.leaves_on_arrival != 0u);
}

fn has_goal(party: Party) -> bool {
    return party.goal.x < NO_PLACE;
}

// At most `NO_PLACE`, which an imprecise root could exceed where there is no goal.
fn distance_left(party: Party) -> f32 {
    return min(distance(party.position, party.goal), NO_PLACE);
}

fn shares_goal(party: Party, other: Party, within: f32) -> bool {
    return has_goal(party) & (distance(party.goal, other.goal) < within);
}

// The agent of the first entry in `entries`. Arrays are not indexed at run time, which would take
// them out of the registers.
fn first_neighbour(me: Me, entries: u32) -> NearBody {
    let entry = firstTrailingBit(entries);
    var index = 0u;
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        index = select(index, nearest[at].index, at == entry);
    }
    let motion = motion_at(index);
    var it: NearBody;
    it.id = body_at(index).id;
    it.group = group_at(index);
    it.params = orca_params[it.group];
    let claim = textureLoad(sorted_bodies, texel(index * BODY_TEXELS + 1u), 0);
    let errand = textureLoad(sorted_bodies, texel(index * BODY_TEXELS + 2u), 0);
    it.signal = signal_from(bitcast<vec4f>(claim), bitcast<vec4f>(errand));
    it.offset = offset_between(me.position, position_of(motion)).xy;
    it.party = party_of(me, it.offset, it.signal, it.params);
    it.direction = normalize(select(it.offset, tie_break_point(it.id) - tie_break_point(me.id), dot(it.offset, it.offset) <= TINY));
    it.velocity = velocity_of(motion).xy;
    it.distance = length(it.offset);
    it.radii = me.radius + select(radius_of(it.group, it.id), me.radius, ALIKE);
    it.gap = it.distance - it.radii;
    return it;
}

fn without_first(entries: u32) -> u32 {
    return entries & (entries - 1u);
}

fn clear_agent_planes() {
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        planes[at] = UNCONSTRAINED;
    }
}

// Sets the half-plane of the first entry in `entries`.
fn set_agent_plane(entries: u32, plane: HalfPlane) {
    let entry = firstTrailingBit(entries);
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        planes[at] = select(planes[at], plane, at == entry);
    }
}

// Whether it makes no room for the agent, whatever their ranks.
fn is_unyielding(it: NearBody, p: OrcaParams) -> bool {
    return (it.params.radius == 0.0) | (it.params.cannot_yield != 0u) | ((it.params.yielding == 0.0) & (p.yielding > 0.0));
}

fn is_at_goal(party: Party, within: f32) -> bool {
    return has_joined(party.stance) | (!party.leaves_on_arrival & (distance_left(party) < within));
}

// Whether the two are pedestrians on their way. At a goal they would circle each other for ever by
// their gaits, so there they are like anyone in a crowd.
fn is_passer_by(it: NearBody, p: OrcaParams, own: Party) -> bool {
    return is_pedestrian(p) & is_pedestrian(it.params) & !is_at_goal(own, it.radii) & !is_at_goal(it.party, it.radii);
}

// How far the agent can go along a unit `direction` before it comes within `radii`.
fn room_along(it: NearBody, direction: vec2f, radii: f32) -> f32 {
    let ahead = dot(it.offset, direction);
    let aside = perp_dot(it.offset, direction);
    let half_chord_squared = radii * radii - aside * aside;
    return select(NO_PLACE, ahead - sqrt(max(half_chord_squared, 0.0)), (ahead > 0.0) & (half_chord_squared > 0.0));
}
