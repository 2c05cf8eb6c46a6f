use super::*;
use crate::scene::Alignment;

pub(super) fn alignment(me: &Me, p: &Alignment) -> Steering {
    let wanted = mean(me.sees(p.sight).map(|other| other.velocity));
    wanted.map_or(Steering::NONE, |wanted| me.reach_velocity(wanted, p.time_to_target))
}
