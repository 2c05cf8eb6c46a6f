use super::*;
use crate::scene::Cohesion;

pub(super) fn cohesion(me: &Me, p: &Cohesion) -> Steering {
    let middle = mean(me.sees(p.sight).map(|other| other.offset));
    middle.map_or(Steering::NONE, |middle| me.accelerate(middle * p.strength))
}
