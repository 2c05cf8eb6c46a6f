use super::*;
use crate::scene::Blend;

pub(super) fn blend(me: &Me, p: &Blend) -> Steering {
    let mut sum = Steering::NONE;
    for child in &p.of {
        let mut part = evaluate(me, child);
        if p.normalize {
            part = Steering { linear: unit(part.linear), angular: sign(part.angular) };
        }
        sum = sum.added(part.weighted(child.weight));
    }
    me.within_limits(sum)
}
