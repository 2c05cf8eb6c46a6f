// Avoidance in a scene without obstacles.
// needs shared/me

fn face_walls(me: Me, horizon: f32) {}
