//! A pipeline's goal, and the targeters that fill its channels.

use crate::cpu::shared::*;
use crate::cpu::targets::Found;
use crate::scene::{Target, Targeter};

#[derive(Clone, Copy, Default)]
pub(crate) struct PipelineGoal {
    /// From the agent to the position.
    pub offset: Option<Vec3>,
    pub orientation: Option<f32>,
    pub velocity: Option<Vec3>,
    pub rotation: Option<f32>,
    /// The target that the position came from, without prediction.
    pub position_target: Option<Found>,
    /// Whether a decomposer has replaced the position by a waypoint, and the room to brake beyond
    /// it.
    pub is_waypoint: bool,
    pub beyond: f32,
}

pub(crate) fn fill(me: &Me, targeter: &Targeter, goal: &mut PipelineGoal) {
    let find = |target: &Option<Target>| me.find(target.as_ref()?);
    match targeter {
        Targeter::Position(p) => {
            let Some(aim) = me.find(&p.target) else { return };
            let time = (aim.offset.length() / me.max_speed.max(1e-12)).min(p.max_prediction);
            (goal.offset, goal.position_target) =
                (Some(aim.offset + aim.velocity * time), Some(aim));
        }
        Targeter::Orientation(p) => {
            let of_target = find(&p.target).map(|aim| aim.orientation);
            goal.orientation = p.orientation.or(of_target).or(goal.orientation);
        }
        Targeter::Face(p) => {
            let aim = me.find(&p.target).filter(|aim| !is_zero(aim.offset.with_z(0.0)));
            goal.orientation = aim.map(|aim| bearing(aim.offset)).or(goal.orientation);
        }
        Targeter::Velocity(p) => {
            let fixed = p.velocity.map(|velocity| me.in_space(velocity.get()));
            let wanted = fixed.or(find(&p.target).map(|aim| aim.velocity));
            goal.velocity = wanted.map(|wanted| limited(wanted, me.max_speed)).or(goal.velocity);
        }
        Targeter::Rotation(p) => {
            goal.rotation = Some(p.rotation.clamp(-me.max_rotation, me.max_rotation));
        }
    }
}
