#import shared/approach guides/path

const PATH_CHASE = 0u;
const PATH_CORRIDOR = 2u;
// Below this share of its greatest speed along a corridor, an agent is steered along it even when
// inside.
const PATH_MIN_SPEED_SHARE = 0.5;

struct FollowPath {
    mode: u32,
    reverse: bool,
    look_ahead: f32,
    prediction: f32,
    radius: f32,
    target_radius: f32,
    time_to_target: f32,
    polyline: Polyline,
    memory_field: u32,
}

fn follow_path(me: Me, p: FollowPath) -> Steering {
    // Seconds at full speed that cover the braking distance, and enough that the response lag
    // cannot make the agent weave.
    let lead = min(max(me.max_speed / max(2.0 * me.max_acceleration, 1e-9), 3.0 * response_time(p.time_to_target)), 1e4);
    let look_ahead = select(me.max_speed * lead, p.look_ahead, is_given(p.look_ahead));
    let seconds = select(select(lead, p.prediction, is_given(p.prediction)), 0.0, p.mode == PATH_CHASE);
    let probe = me.position + me.velocity * seconds;
    let next = next_on_path(me, p.polyline, p.memory_field, probe, look_ahead, p.mode == PATH_CHASE);

    if p.mode == PATH_CORRIDOR {
        let is_inside = length(offset_between(probe, next.nearest)) < p.radius - me.radius;
        let speed_along_path = dot(me.velocity, unit(offset_between(next.nearest, next.ahead)));
        if is_inside && speed_along_path > PATH_MIN_SPEED_SHARE * me.max_speed && next.beyond > me.max_speed * lead {
            return Steering();
        }
    }
    let offset = offset_between(me.position, next.ahead);
    if p.polyline.closed {
        return head_along(me, offset, MODEL_VELOCITY, p.time_to_target);
    }
    // Brakes for the end as if the rest of the path ran straight on.
    let to_end = offset + unit(offset) * next.beyond;
    return arrive_at(me, to_end, vec3f(), Approach(p.target_radius, -FAR, p.time_to_target));
}
