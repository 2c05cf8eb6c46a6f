#import shared/steering shared/neighbour

const FALLOFF_INVERSE = 0u;
const FALLOFF_INVERSE_SQUARE = 1u;

struct Separation {
    sight: Sight,
    falloff: u32,
    strength: f32,
}

struct SeparationSum {
    push: vec3f,
    // Those on my very spot give no direction: how many, and the last of them in sorted order.
    on_my_spot: u32,
    partner: u32,
}

fn separation_see(me: Me, p: Separation, sum: SeparationSum, other: Other) -> SeparationSum {
    let nearness = inverseSqrt(max(other.distance_squared, TINY));
    var push = me.max_acceleration * (1.0 - other.distance_squared * nearness / p.sight.radius);
    if p.falloff == FALLOFF_INVERSE {
        push = p.strength * nearness;
    } else if p.falloff == FALLOFF_INVERSE_SQUARE {
        push = p.strength * nearness * nearness;
    }
    let apart = other.distance_squared > TINY;
    return SeparationSum(
        sum.push - other.offset * select(0.0, min(push, me.max_acceleration) * nearness, apart),
        sum.on_my_spot + u32(!apart),
        select(other.index, sum.partner, apart),
    );
}

fn separation(me: Me, p: Separation, sum: SeparationSum) -> Steering {
    var push = sum.push;
    if sum.on_my_spot > 0u && (p.strength > 0.0 || p.falloff > FALLOFF_INVERSE_SQUARE) {
        push += apart_from(me, body_at(sum.partner).id) * f32(sum.on_my_spot) * me.max_acceleration;
    }
    return accelerate(me, push * f32(sample_stride));
}
