//! Which scenes watch whether their agents get anywhere.

use super::terrain::Terrain;
use crate::scene::{Behaviour, BehaviourKind, Scene};

/// A scene pays for it if agents head for places and something can be in their way, or if a
/// behaviour or an avoidance acts on it.
pub(super) fn watches_progress(scene: &Scene, expects_arrivals: bool) -> bool {
    let behaviours = || scene.group.iter().flat_map(|group| &group.steer).flat_map(Behaviour::tree);
    let heads_for_a_place = |behaviour: &Behaviour| {
        matches!(behaviour.kind, BehaviourKind::Seek(_) | BehaviourKind::FollowPath(_))
    };
    let avoids = scene.group.iter().any(|group| group.avoidance.is_some());
    let can_be_blocked = avoids || scene.has_walls() || Terrain::is_in(scene);
    (can_be_blocked && (expects_arrivals || behaviours().any(heads_for_a_place)))
        || scene.has_crowds()
        || behaviours().any(|behaviour| behaviour.needs().watches_progress())
}
