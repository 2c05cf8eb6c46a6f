// For a scene in which no route leads to a group.

fn offset_to_member(job: u32, place: vec3f) -> vec3f {
    return vec3f();
}
