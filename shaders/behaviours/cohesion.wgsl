#import shared/steering shared/neighbour

struct Cohesion {
    sight: Sight,
    strength: f32,
}

struct CohesionSum {
    offsets: vec3f,
    count: u32,
}

fn cohesion_see(me: Me, p: Cohesion, sum: CohesionSum, other: Other) -> CohesionSum {
    return CohesionSum(sum.offsets + other.offset, sum.count + 1u);
}

fn cohesion(me: Me, p: Cohesion, sum: CohesionSum) -> Steering {
    return accelerate(me, sum.offsets / f32(max(sum.count, 1u)) * p.strength);
}
