//! What the back ends need of one group.

use super::limits::{LimitAttributes, limit_attributes};
use super::{
    Flocking, LimitRanges, OrcaParams, rate::SteeringRate, routes::Request, targets::Targets,
};
use crate::scene::{Behaviour, Blend, Group, Scene, sight::Sight};

#[derive(Clone, Debug)]
pub(crate) struct GroupPlan {
    /// The group's `steer` list as one blend.
    pub root: Behaviour,
    pub limits: LimitRanges,
    pub limit_attributes: LimitAttributes,
    pub rate: SteeringRate,
    pub avoidance: Option<OrcaParams>,
    /// The largest radius in which any of its behaviours looks for neighbours; 0 if none does.
    pub reach: f32,
    /// Those of its behaviours' sights that obstacles block.
    pub blocked_sights: Vec<Sight>,
    /// Absent for agents whose limits change from step to step, or whose sight is blocked.
    pub flocking: Option<Flocking>,
    /// Whether an angular behaviour or the motor, rather than the velocity, may decide the facing.
    pub turns: bool,
}

impl GroupPlan {
    /// The group must have been bound.
    pub(super) fn new(
        scene: &Scene,
        group: &Group,
        targets: &Targets,
        requests: &[Request],
        is_anchor: bool,
    ) -> Self {
        let mut root = Behaviour::new(Blend::new(group.steer.clone()));
        root.prepare_to_stop();
        root.leave_jumps_to_routes(&|request| requests[request as usize].can_jump);
        let limit_attributes = limit_attributes(group);
        let blocked_sights = Vec::from_iter(root.sights().filter(|sight| sight.is_blocked));
        let has_fixed_limits =
            !is_anchor && scene.zone.is_empty() && limit_attributes.iter().all(Option::is_none);
        Self {
            limits: LimitRanges::new(group),
            rate: SteeringRate::new(group, targets),
            avoidance: OrcaParams::new(scene, group),
            reach: root.reach(),
            flocking: Flocking::new(&root)
                .filter(|_| has_fixed_limits && blocked_sights.is_empty()),
            limit_attributes,
            blocked_sights,
            turns: root.turns() || group.motor.handling().turns(),
            root,
        }
    }

    /// How far its avoidance looks for neighbours; 0 without one.
    pub fn avoidance_reach(&self) -> f32 {
        self.avoidance.map_or(0.0, |avoidance| avoidance.search().radius)
    }

    /// The radius of its largest member.
    pub fn largest_radius(&self) -> f32 {
        self.limits.radius.iter().sum()
    }
}
