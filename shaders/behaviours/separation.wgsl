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
    // Neighbours at the agent's exact position give no direction. These are their count, and the
    // index of the last in sorted order.
    coincident: u32,
    partner: u32,
}

fn separation_see(me: Me, p: Separation, sum: SeparationSum, other: Other) -> SeparationSum {
    let inverse_distance = inverseSqrt(max(other.distance_squared, TINY));
    var push = me.max_acceleration * (1.0 - other.distance_squared * inverse_distance / p.sight.radius);
    if p.falloff == FALLOFF_INVERSE {
        push = p.strength * inverse_distance;
    } else if p.falloff == FALLOFF_INVERSE_SQUARE {
        push = p.strength * inverse_distance * inverse_distance;
    }
    let apart = other.distance_squared > TINY;
    return SeparationSum(
        sum.push - other.offset * select(0.0, min(push, me.max_acceleration) * inverse_distance, apart),
        sum.coincident + u32(!apart),
        select(other.index, sum.partner, apart),
    );
}

fn separation(me: Me, p: Separation, sum: SeparationSum) -> Steering {
    var push = sum.push;
    if sum.coincident > 0u && (p.strength > 0.0 || p.falloff > FALLOFF_INVERSE_SQUARE) {
        push += separation_direction(me, body_at(sum.partner).id) * f32(sum.coincident) * me.max_acceleration;
    }
    return accelerate(me, push * f32(sample_stride));
}
