//! Avoidance that lets a crowd finish. `shaders/crowd/drive.wgsl` gives the outline.

mod cars;
mod contact;
mod drive;
mod errand;
mod gathering;
mod going_round;
mod meeting;
mod neighbours;
mod pedestrian;
mod ranks;
mod right_of_way;
mod settling;
mod state;

pub(super) use drive::crowd_drive;
pub(super) use errand::update_errand;

use super::shared::Me;
use crate::compile::OrcaParams;

/// `None` for an agent with plain ORCA or no avoidance.
pub(super) fn params_of(me: &Me) -> Option<OrcaParams> {
    Some(OrcaParams::of(me.plan.groups[me.group as usize].avoidance)).filter(|p| p.is_crowd != 0)
}
