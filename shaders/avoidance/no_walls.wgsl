// Avoidance in a scene without obstacles.
#import shared/me

// Returns whether any wall is near.
fn add_wall_planes(me: Me, horizon: f32) -> bool {
    return false;
}
