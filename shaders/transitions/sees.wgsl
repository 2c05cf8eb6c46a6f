#import behaviours/states obstacles/cast

struct WhenSees {
    aim: Target,
    distance: f32,
    min_cosine: f32,
}

fn when_sees(me: Me, p: WhenSees, timer: StateTimer) -> bool {
    let apart = length(p.aim.offset);
    let is_in_view = p.aim.exists && (!is_given(p.distance) || apart < p.distance) && dot(p.aim.offset, me.forward) >= p.min_cosine * apart;
    return is_in_view && is_line_clear(me.position, p.aim.offset);
}
