use super::goal::PipelineGoal;
use crate::cpu::guides::path::next_on_path;
use crate::cpu::shared::*;
use crate::scene::PathDecomposer;

pub(crate) fn path_decomposer(me: &Me, p: &PathDecomposer, goal: &mut PipelineGoal) {
    let Some(further) = goal.offset else { return };
    let look_ahead = p.look_ahead.unwrap_or(me.max_speed);
    let next = next_on_path(me, &p.polyline, p.memory_field, me.position, look_ahead, false);
    let offset = me.offset_to(next.ahead);
    if next.beyond.is_none_or(|beyond| beyond > 0.0) && offset.length() < further.length() {
        (goal.is_waypoint, goal.offset) = (true, Some(offset));
        goal.beyond += offset.distance(further);
    }
}
