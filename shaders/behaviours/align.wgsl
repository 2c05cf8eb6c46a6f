#import shared/approach targets/point

struct Align {
    orientation: f32,
    aim: Target,
    opposite: bool,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn align(me: Me, p: Align) -> Steering {
    if !is_given(p.orientation) && !p.aim.exists {
        return Steering();
    }
    let wanted = select(p.orientation, p.aim.orientation, p.aim.exists) + select(0.0, PI, p.opposite);
    return turn_to(me, wanted, Approach(p.target_radius, p.slow_radius, p.time_to_target));
}
