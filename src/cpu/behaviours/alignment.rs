use super::*;
use crate::scene::Alignment;

pub(super) fn alignment(me: &Me, p: &Alignment) -> Steering {
    let wanted = match &me.neighbours.sums {
        Some(sums) => sums.mean_velocity,
        None => mean(me.sees(p.sight).map(|other| other.velocity)),
    };
    wanted.map_or(Steering::NONE, |wanted| me.reach_velocity(wanted, p.time_to_target))
}
