//! A group's avoidance with its defaults worked out.

use crate::scene::{Avoidance, Group, Orca, Scene};
use bytemuck::{Pod, Zeroable};

/// One variant for each kind of [`Avoidance`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum AvoidancePlan {
    Orca(OrcaParams),
}

/// The neighbours that avoidance considers: the nearest `max_neighbours` within `radius`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NeighbourSearch {
    pub radius: f32,
    pub max_neighbours: u32,
}

impl AvoidancePlan {
    pub(super) fn new(scene: &Scene, group: &Group) -> Option<Self> {
        Some(match group.avoidance.as_ref()? {
            Avoidance::Orca(orca) => Self::Orca(OrcaParams::new(orca, scene, group)),
        })
    }

    pub fn search(&self) -> NeighbourSearch {
        match *self {
            Self::Orca(OrcaParams { radius, max_neighbours, .. }) => {
                NeighbourSearch { radius, max_neighbours }
            }
        }
    }
}

/// Twin of the struct in `shaders/avoidance/orca.wgsl`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct OrcaParams {
    pub radius: f32,
    pub max_neighbours: u32,
    pub time_horizon: f32,
    pub obstacle_time_horizon: f32,
    /// 1 − priority.
    pub yielding: f32,
    pub preferred_speed: f32,
    /// 1 to break symmetry, or 0.
    pub bias: f32,
    padding: f32,
}

impl OrcaParams {
    /// How many of the nearest obstacle pieces constrain an agent.
    pub const WALLS: usize = 6;

    /// A group's parameters; all zeros if it has no avoidance, or another kind.
    pub fn of(avoidance: Option<AvoidancePlan>) -> Self {
        if let Some(AvoidancePlan::Orca(params)) = avoidance { params } else { Self::default() }
    }

    fn new(orca: &Orca, scene: &Scene, group: &Group) -> Self {
        let (own, speed) = (group.radius.max, group.max_speed.max);
        let largest = scene.group.iter().map(|group| group.radius.max).fold(1e-6, f32::max);
        Self {
            radius: orca.radius.unwrap_or((8.0 * own).max(2.0 * (own + largest)).max(speed)),
            max_neighbours: orca.max_neighbours,
            // A shorter horizon would allow a collision within the step.
            time_horizon: orca.time_horizon.max(scene.dt),
            obstacle_time_horizon: orca.obstacle_time_horizon.max(scene.dt),
            yielding: 1.0 - orca.priority,
            preferred_speed: orca.preferred_speed.unwrap_or(speed),
            bias: orca.break_symmetry.into(),
            padding: 0.0,
        }
    }

    pub fn avoids(&self) -> bool {
        self.radius > 0.0
    }
}
