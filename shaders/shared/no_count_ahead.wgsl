// A scene that has no sort, or in which something else can move an agent before the next one.

fn note_position(index: u32, position: vec3f) {}
