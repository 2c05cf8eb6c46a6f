use super::*;
use crate::scene::{AvoidAgents, AvoidMethod, ConeThreat};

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
    if rank <= 0.0 {
        return Some(if is_zero(threat.offset) {
            me.separation_direction(threat.id)
        } else {
            -threat.offset
        });
    }
    let relative = threat.velocity - me.velocity;
    let away = across(-threat.offset, unit(relative));
    // Head-on there is no nearer side, so each goes to its right.
    let right = unit_or(Vec3::Z.cross(unit(relative)), Vec3::X.cross(relative));
    Some(if away.length_squared() <= 1e-6 * threat.offset.length_squared() { right } else { away })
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
    Some(-offset - velocity * time)
}

pub(super) fn avoid_agents(me: &Me, p: &AvoidAgents) -> Steering {
    let away = match p.method {
        AvoidMethod::ClosestApproach => away_from_collision(me, p),
        AvoidMethod::Cone => away_from_cone(me, p),
    };
    away.map_or(Steering::NONE, |away| me.accelerate(unit(away) * me.max_acceleration))
}
