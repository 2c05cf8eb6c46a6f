// Avoidance in a scene without obstacles.
#import avoidance/params shared/me

// Returns whether any wall is near.
fn add_wall_planes(me: Me, p: OrcaParams) -> bool {
    return false;
}
