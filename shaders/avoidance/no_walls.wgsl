// Avoidance in a scene without obstacles.
#import shared/me

fn add_wall_planes(me: Me, horizon: f32) {}
