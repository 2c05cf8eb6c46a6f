use super::*;
use crate::scene::Seek;

pub(super) fn seek(me: &Me, p: &Seek) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    me.record_intent_place(aim.offset);
    me.head_along(aim.offset, p.model, p.time_to_target)
}
