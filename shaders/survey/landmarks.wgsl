// What the survey leaves for targets. Landmarks are each group's centre, then each group's bounds,
// then each tracked agent. A landmark, like a member of a tree, takes two texels.
#import shared/me shared/texel

const NONE = 0xffffffffu;

struct Landmark {
    position: vec3f,
    // For a landmark, the step in which it was seen. For a member, its id.
    tag: u32,
    velocity: vec3f,
    orientation: f32,
}

struct GroupSurvey {
    // NONE for a group that is not surveyed.
    first_tally: u32,
    // NONE for a group that has no tree.
    first_cell: u32,
    depth: u32,
    padding: u32,
}

#bind var<uniform> group_surveys: array<GroupSurvey, GROUPS>;
// Ids, in x.
#bind var<uniform> tracked: array<vec4u, TRACKED>;
#bind var landmarks: texture_2d<u32>;
#bind(landmarks) var landmarks_out: texture_storage_2d<rgba32uint, write>;

fn landmark_texels(landmark: Landmark) -> array<vec4u, 2> {
    let place = vec4u(bitcast<vec3u>(landmark.position), landmark.tag);
    return array(place, bitcast<vec4u>(vec4f(landmark.velocity, landmark.orientation)));
}

fn landmark_from(place: vec4u, movement: vec4u) -> Landmark {
    return Landmark(bitcast<vec3f>(place.xyz), place.w, bitcast<vec3f>(movement.xyz), bitcast<f32>(movement.w));
}

fn landmark_at(index: u32) -> Landmark {
    return landmark_from(textureLoad(landmarks, texel(2u * index), 0), textureLoad(landmarks, texel(2u * index + 1u), 0));
}

fn store_landmark(index: u32, landmark: Landmark) {
    let texels = landmark_texels(landmark);
    textureStore(landmarks_out, texel(2u * index), texels[0]);
    textureStore(landmarks_out, texel(2u * index + 1u), texels[1]);
}

fn agent_landmark(index: u32, tag: u32) -> Landmark {
    let motion = motion_at(index);
    return Landmark(position_of(motion), tag, velocity_of(motion), body_at(index).orientation);
}

// The cube that a group's tree divides.
struct Bounds {
    low: vec3f,
    side: f32,
}

fn bounds_of(group: u32) -> Bounds {
    let stored = landmark_at(GROUPS + group);
    return Bounds(stored.position, max(stored.orientation, 1e-6));
}
