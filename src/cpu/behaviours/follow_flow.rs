use super::*;
use crate::scene::FollowFlow;

pub(super) fn follow_flow(me: &Me, p: &FollowFlow) -> Steering {
    // The velocity lags by the response time, so looking that far ahead keeps to the streamlines.
    let seconds = p.prediction.unwrap_or(me.response_time(p.time_to_target));
    let mut place = me.position + me.velocity * seconds;
    if me.plan.space.wraps {
        place = me.plan.space.wrapped(place);
    }
    me.reach_velocity(p.field.flow_at(place), p.time_to_target)
}
