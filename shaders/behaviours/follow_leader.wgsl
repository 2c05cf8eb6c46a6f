#import shared/approach targets/point

struct FollowLeader {
    aim: Target,
    distance: f32,
    clear_length: f32,
    clear_width: f32,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn follow_leader(me: Me, p: FollowLeader) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    let ahead = select(heading(p.aim.orientation), unit(p.aim.velocity), is_moving(me, p.aim.velocity));
    let along = -dot(p.aim.offset, ahead);
    let aside = across(-p.aim.offset, ahead);
    if along > 0.0 && along < p.clear_length && length(aside) < 0.5 * p.clear_width {
        // Dead ahead, rounding would pick the side: even ids go left and odd ones right.
        let left = unit_or(cross(UP, ahead), vec3f(0.0, 1.0, 0.0));
        let side = select(select(-left, left, me.id % 2u == 0u), aside, length(aside) > 1e-3 * along);
        return head_along(me, side, MODEL_VELOCITY, p.time_to_target);
    }
    let approach = Approach(p.target_radius, p.slow_radius, p.time_to_target);
    return arrive_at(me, offset_between(ahead * p.distance, p.aim.offset), p.aim.velocity, approach);
}
