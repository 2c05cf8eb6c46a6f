#import pipeline/goal guides/path

struct PathDecomposer {
    reverse: bool,
    look_ahead: f32,
    polyline: Polyline,
    memory_field: u32,
}

fn path_decomposer(me: Me, p: PathDecomposer, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    if goal.has_position {
        let look_ahead = select(me.max_speed, p.look_ahead, is_given(p.look_ahead));
        let next = next_on_path(me, p.polyline, p.memory_field, me.position, look_ahead, false);
        let offset = offset_between(me.position, next.ahead);
        if next.beyond > 0.0 && length(offset) < length(goal.offset) {
            goal.is_waypoint = true;
            goal.beyond += distance(offset, goal.offset);
            goal.offset = offset;
        }
    }
    return goal;
}
