//! Groups that look at their neighbours only to flock. The CPU sums over the neighbours of many of
//! their agents at once.

use crate::scene::sight::Sight;
use crate::scene::{Behaviour, BehaviourKind, Falloff};

/// A group's `separation`, `cohesion` and `alignment`. One that it lacks has a radius of 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flocking {
    /// In that order.
    pub sights: [Sight; 3],
    pub weights: [f32; 3],
    pub falloff: Falloff,
    pub separation_strength: f32,
    pub cohesion_strength: f32,
    pub time_to_target: f32,
    /// Whether the group's `steer` list has nothing else.
    pub is_all_steering: bool,
}

impl Flocking {
    /// `None` if the tree has none of the three, one of them twice, or any other use for neighbours.
    pub(super) fn new(root: &Behaviour) -> Option<Self> {
        let mut all = Self {
            sights: Default::default(),
            weights: [0.0; 3],
            falloff: Falloff::Inverse,
            separation_strength: 0.0,
            cohesion_strength: 0.0,
            time_to_target: 0.0,
            is_all_steering: true,
        };
        for behaviour in root.tree().into_iter().skip(1) {
            let which = match &behaviour.kind {
                BehaviourKind::Separation(it) => {
                    (all.falloff, all.separation_strength) = (it.falloff, it.strength);
                    0
                }
                BehaviourKind::Cohesion(it) => {
                    all.cohesion_strength = it.strength;
                    1
                }
                BehaviourKind::Alignment(it) => {
                    all.time_to_target = it.time_to_target;
                    2
                }
                BehaviourKind::States(states) if states.sights().next().is_some() => return None,
                _ if behaviour.needs().sight().is_some() => return None,
                _ => {
                    all.is_all_steering = false;
                    continue;
                }
            };
            if all.sights[which].radius > 0.0 {
                return None;
            }
            (all.sights[which], all.weights[which]) =
                (behaviour.needs().sight()?, behaviour.weight);
        }
        all.sights.iter().any(|sight| sight.radius > 0.0).then_some(all)
    }
}
