// Avoidance in a scene without obstacles.
#import shared/me

fn face_walls(me: Me, horizon: f32) {}
