use super::*;
use crate::scene::Blend;

pub(super) fn blend(me: &Me, p: &Blend) -> Steering {
    blended(me, &p.of, p.normalize)
}

pub(super) fn blended(me: &Me, children: &[Behaviour], normalize: bool) -> Steering {
    let mut sum = Steering::NONE;
    for child in children {
        let mut part = evaluate(me, child);
        if normalize {
            part = Steering { linear: unit(part.linear), angular: sign(part.angular) };
        }
        let part = part.weighted(me.weight_of(child));
        me.trace(move |trace| trace.parts.insert(Node::of(child), part));
        sum = sum.added(part);
    }
    me.within_limits(sum)
}
