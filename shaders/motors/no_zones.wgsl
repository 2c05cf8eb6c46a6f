// For a scene with no zones.

fn note_zone(me: Me, position: vec3f) {}
