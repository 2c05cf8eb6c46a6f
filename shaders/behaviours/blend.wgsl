#import shared/fold

struct Blend {
    normalize: bool,
}

fn blend_wants(me: Me, p: Blend, fold: Fold, child: u32, children: u32) -> bool {
    return true;
}

fn blend_add(me: Me, p: Blend, fold: Fold, steering: Steering, weight: f32) -> Fold {
    var part = steering;
    if p.normalize {
        part = Steering(unit(part.linear), sign(part.angular));
    }
    return Fold(added(fold.steering, weighted(part, weight)), vec2f());
}

fn blend(me: Me, p: Blend, fold: Fold) -> Steering {
    return within_limits(me, fold.steering);
}
