#import shared/steering obstacles/search

const WALL_ON_EITHER_SIDE = 0u;
const WALL_ON_THE_LEFT = 1u;

struct FollowWall {
    distance: f32,
    side: u32,
    range: f32,
    look_ahead: f32,
    time_to_target: f32,
}

fn follow_wall(me: Me, p: FollowWall) -> Steering {
    let wanted = me.radius + p.distance;
    let beside = nearest_surface(me.position, wanted + p.range);
    if is_zero(beside.normal) {
        return Steering();
    }
    let course = select(me.forward, unit(me.velocity), is_moving(me, me.velocity));
    var on_left = p.side == WALL_ON_THE_LEFT;
    if p.side == WALL_ON_EITHER_SIDE {
        on_left = dot(cross(UP, beside.normal), course) > 0.02;
    }
    let axis = select(-UP, UP, on_left);

    // The point ahead is nearer than the nearest surface, so it cannot lie beyond a wall.
    let lead = max(me.max_speed * p.look_ahead, 1e-3);
    let ahead = cross(axis, beside.normal) * min(lead, 0.9 * max(beside.distance, 0.0));
    let next = nearest_surface(me.position + ahead, abs(beside.distance) + 2.0 * lead);
    let toward = cross(axis, next.normal) * lead + next.normal * (wanted - next.distance);
    return head_along(me, toward, MODEL_VELOCITY, p.time_to_target);
}
