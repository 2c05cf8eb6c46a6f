// A scene that has no sort, or in which something else can move an agent before the next one.

fn count_ahead(index: u32, position: vec3f) {}
