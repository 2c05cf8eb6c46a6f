use super::*;
use crate::scene::{AvoidAgents, AvoidMethod, ConeThreat};

/// A gentle dodge adds no more speed than the two bodies have between them in this many seconds.
const DODGE_SECONDS: f32 = 0.2;
/// Bodies part at full strength once they overlap by this share of the distance of contact.
const DEEP_OVERLAP: f32 = 0.2;
/// The share of a slow threat's velocity that is matched in a step. The other takes as much.
const MATCHED_SHARE: f32 = 0.4;
/// A kinematic agent keeps the first share of its velocity, and sidesteps at the second share of
/// the threat's. With more, two would speed each other up.
const KINEMATIC_SHARES: [f32; 2] = [0.5, 0.3];

/// When two bodies come closest; 0 if that is past, or if they keep their distance.
fn closest_approach(offset: Vec3, relative: Vec3) -> f32 {
    (-offset.dot(relative)).max(0.0) / relative.length_squared().max(1e-12)
}

/// The threat of the lowest rank, and of the lowest id among equals.
fn most_urgent<'a>(ranked: impl Iterator<Item = (f32, &'a Other)>) -> Option<(f32, &'a Other)> {
    ranked.min_by(|(a, first), (b, second)| a.total_cmp(b).then(first.id.cmp(&second.id)))
}

fn away_from_collision(me: &Me, p: &AvoidAgents) -> Option<Vec3> {
    let (rank, threat) = most_urgent(me.sees(p.sight).filter_map(|other| {
        let (contact, relative) = (me.radius + me.radius_of(other), other.velocity - me.velocity);
        let overlap = contact * contact - other.offset.length_squared();
        if overlap > 0.0 {
            return Some((-overlap, other));
        }
        let time = closest_approach(other.offset, relative);
        let too_close = (other.offset + relative * time).length() < contact + p.margin;
        (time > 0.0 && time < p.time_horizon && too_close).then_some((time, other))
    }))?;
    let away = unit(if rank > 0.0 {
        way_past(me, threat)
    } else if is_zero(threat.offset) {
        me.separation_direction(threat.id)
    } else {
        -threat.offset
    });
    Some(match p.is_gentle {
        true if rank > 0.0 => dodge_gently(me, threat, away, rank),
        true => part_gently(me, threat, away),
        false => away * me.max_acceleration,
    })
}

fn way_past(me: &Me, threat: &Other) -> Vec3 {
    let relative = threat.velocity - me.velocity;
    let away = across(-threat.offset, unit(relative));
    // Head-on there is no nearer side, so each goes to its right.
    let right = unit_or(Vec3::Z.cross(unit(relative)), Vec3::X.cross(relative));
    if away.length_squared() <= 1e-6 * threat.offset.length_squared() { right } else { away }
}

/// What sheds the agent's speed in `seconds`, as far as it is faster than the threat. A crowd whose
/// members only ever sidestep keeps all its motion.
fn brake_for(me: &Me, threat: &Other, seconds: f32) -> Vec3 {
    let excess = (me.velocity.length() - threat.velocity.length()).max(0.0);
    unit(me.velocity) * -excess / seconds.max(2.0 * me.steering_dt())
}

fn part_gently(me: &Me, threat: &Other, away: Vec3) -> Vec3 {
    let contact = me.radius + me.radius_of(threat);
    let depth = contact - threat.distance;
    let share = (depth / (DEEP_OVERLAP * contact).max(1e-12)).clamp(0.0, 1.0);
    let push = away * me.max_acceleration * share;
    if me.kinematic {
        return limited(push, depth / me.steering_dt());
    }
    push + brake_for(me, threat, DODGE_SECONDS)
}

/// `time` is the seconds until the two are closest.
fn dodge_gently(me: &Me, threat: &Other, away: Vec3, time: f32) -> Vec3 {
    let relative = threat.velocity - me.velocity;
    if me.kinematic {
        return KINEMATIC_SHARES[0] * me.velocity + KINEMATIC_SHARES[1] * relative.length() * away;
    }
    let sidestep = away * me.max_acceleration.min(relative.length() / DODGE_SECONDS);
    // A step's sidestep would overshoot a slow threat, so the agent keeps pace with that instead.
    let fast =
        (relative.length() / (2.0 * me.max_acceleration * me.steering_dt()).max(1e-12)).min(1.0);
    (relative * MATCHED_SHARE / me.steering_dt()).lerp(sidestep, fast) + brake_for(me, threat, time)
}

fn away_from_cone(me: &Me, p: &AvoidAgents) -> Option<Vec3> {
    let seen = || me.sees(p.sight);
    let (offset, velocity) = match p.evade {
        ConeThreat::Mean => {
            (mean(seen().map(|other| other.offset))?, mean(seen().map(|other| other.velocity))?)
        }
        ConeThreat::Nearest => {
            let (_, nearest) =
                most_urgent(seen().map(|other| (other.offset.length_squared(), other)))?;
            (nearest.offset, nearest.velocity)
        }
    };
    let time = (offset.length() / me.velocity.length().max(1e-12)).min(p.max_prediction);
    Some(unit(-offset - velocity * time) * me.max_acceleration)
}

pub(super) fn avoid_agents(me: &Me, p: &AvoidAgents) -> Steering {
    let away = match p.method {
        AvoidMethod::ClosestApproach => away_from_collision(me, p),
        AvoidMethod::Cone => away_from_cone(me, p),
    };
    away.map_or(Steering::NONE, |away| me.accelerate(away))
}
