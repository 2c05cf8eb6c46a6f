use super::*;
use crate::scene::Align;
use std::f32::consts::PI;

pub(super) fn align(me: &Me, p: &Align) -> Steering {
    let of_target = || Some(me.find(p.target.as_ref()?)?.orientation);
    let Some(wanted) = p.orientation.or_else(of_target) else { return Steering::NONE };
    me.turn_to(wanted + if p.opposite { PI } else { 0.0 }, approach_of!(p))
}
