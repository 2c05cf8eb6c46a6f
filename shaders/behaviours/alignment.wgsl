#import shared/steering shared/neighbour

struct Alignment {
    sight: Sight,
    time_to_target: f32,
}

struct AlignmentSum {
    velocities: vec3f,
    count: u32,
}

fn alignment_see(me: Me, p: Alignment, sum: AlignmentSum, other: Other) -> AlignmentSum {
    return AlignmentSum(sum.velocities + other.velocity, sum.count + 1u);
}

fn alignment(me: Me, p: Alignment, sum: AlignmentSum) -> Steering {
    if sum.count == 0u {
        return Steering();
    }
    return reach_velocity(me, sum.velocities / f32(sum.count), p.time_to_target);
}
