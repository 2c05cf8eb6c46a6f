#import shared/steering guides/flow

struct FollowFlow {
    prediction: f32,
    time_to_target: f32,
    field: Field,
}

fn follow_flow(me: Me, p: FollowFlow) -> Steering {
    // The velocity lags by the response time, so looking that far ahead keeps to the streamlines.
    let seconds = select(response_time(p.time_to_target), p.prediction, is_given(p.prediction));
    var place = me.position + me.velocity * seconds;
    if EDGES == WRAP {
        place = wrapped(place);
    }
    return reach_velocity(me, flow_at(p.field, place), p.time_to_target);
}
