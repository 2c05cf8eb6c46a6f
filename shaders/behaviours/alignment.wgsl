// needs shared/steering shared/neighbour

struct Alignment {
    sight: Sight,
    time_to_target: f32,
}

struct AlignmentSum {
    velocities: vec3f,
    count: f32,
}

fn alignment_see(me: Me, p: Alignment, sum: AlignmentSum, other: Other) -> AlignmentSum {
    return AlignmentSum(sum.velocities + other.velocity, sum.count + 1.0);
}

fn alignment(me: Me, p: Alignment, sum: AlignmentSum) -> Steering {
    if sum.count == 0.0 {
        return Steering();
    }
    return reach_velocity(me, sum.velocities / sum.count, p.time_to_target);
}
