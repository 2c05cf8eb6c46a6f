use super::{flee::threat, pursue::predicted_offset, *};
use crate::scene::Evade;

pub(super) fn evade(me: &Me, p: &Evade) -> Steering {
    let Some(aim) = threat(me, &p.target, p.radius) else { return Steering::NONE };
    me.head_along(
        -predicted_offset(me, aim, p.estimate, p.max_prediction),
        p.model,
        p.time_to_target,
    )
}
