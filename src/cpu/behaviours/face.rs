use super::*;
use crate::scene::Face;

pub(super) fn face(me: &Me, p: &Face) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    me.turn_toward(aim.offset, approach_of!(p))
}
