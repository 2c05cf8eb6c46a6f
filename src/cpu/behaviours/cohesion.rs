use super::*;
use crate::scene::Cohesion;

pub(super) fn cohesion(me: &Me, p: &Cohesion) -> Steering {
    let middle = match &me.neighbours.sums {
        Some(sums) => sums.mean_offset,
        None => mean(me.sees(p.sight).map(|other| other.offset)),
    };
    middle.map_or(Steering::NONE, |middle| me.accelerate(middle * p.strength))
}
