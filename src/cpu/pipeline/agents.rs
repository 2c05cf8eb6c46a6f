//! Every course of a step is checked against the nearest agents that the sweep found.

use super::{course::*, goal::PipelineGoal};
use crate::cpu::shared::*;
use crate::scene::AgentConstraint;

const MAX_NEARBY_AGENTS: usize = 6;

fn nearby_agents<'a>(me: &'a Me, p: &AgentConstraint) -> [Option<&'a Other>; MAX_NEARBY_AGENTS] {
    let rank = |other: &Other| (other.offset.length_squared(), other.id);
    let mut nearest = [None; MAX_NEARBY_AGENTS];
    for other in me.sees(p.sight) {
        let is_later = |held: &Option<&Other>| held.is_none_or(|held| rank(other) < rank(held));
        if let Some(place) = nearest.iter().position(is_later) {
            nearest[place..].rotate_right(1);
            nearest[place] = Some(other);
        }
    }
    nearest
}

/// Finds the tangent past the other agent in that agent's moving frame, then the heading whose
/// relative velocity follows the tangent.
fn detour_around_agent(
    attempt: &Attempt,
    leg: CourseLeg,
    offset: Vec3,
    velocity: Vec3,
    clearance: f32,
    time: f32,
) -> Detour {
    let closing = unit(leg.direction * attempt.speed - velocity);
    let axis = attempt.axis.unwrap_or_else(|| axis_away_from(offset, closing));
    let line = tangent_past_point(closing, axis, offset, clearance).direction;
    let drift = across(velocity, line);
    let along_squared = (attempt.speed * attempt.speed - drift.length_squared()).max(0.0);
    let direction = unit_or(drift + line * along_squared.sqrt().max(velocity.dot(line)), line);
    let turn = direction.cross(leg.direction).length().atan2(direction.dot(leg.direction));
    let offset = leg.start + direction * (attempt.speed * time).max(clearance);
    Detour { is_for_obstacle: false, offset, axis, turn }
}

pub(crate) fn agent_constraint(
    me: &Me,
    p: &AgentConstraint,
    goal: &PipelineGoal,
    attempt: &Attempt,
    course: &Course,
) -> Option<Detour> {
    let (nearest, mut elapsed) = (nearby_agents(me, p), 0.0);
    for leg in course.legs() {
        let duration = (leg.length / attempt.speed).min(p.time_horizon - elapsed);
        let threats = nearest.into_iter().flatten().filter_map(|other| {
            let contact = me.radius + me.radius_of(other);
            let offset = other.offset + other.velocity * elapsed - leg.start;
            let relative = other.velocity - leg.direction * attempt.speed;
            let nearing = -offset.dot(relative);
            let time = (nearing / relative.length_squared().max(1e-12)).min(duration);
            let is_threat = nearing > 1e-3 * attempt.speed * contact
                && (offset + relative * time).length() < contact + 0.5 * p.margin;
            // An agent that is the target, or stands on the target, is not avoided.
            let is_target =
                goal.position_target.is_some_and(|aim| other.offset.distance(aim.offset) < contact);
            (is_threat && !is_target && time > 0.0).then_some((time, offset, other, contact))
        });
        if let Some((time, offset, other, contact)) = threats.min_by(|a, b| a.0.total_cmp(&b.0)) {
            return Some(detour_around_agent(
                attempt,
                leg,
                offset,
                other.velocity,
                contact + p.margin,
                time,
            ));
        }
        elapsed += leg.length / attempt.speed;
    }
    None
}
