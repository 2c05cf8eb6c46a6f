//! The memory field's xyz is the axis of the detour round an obstacle, and its w is 1 in a
//! deadlock.

use super::*;
use crate::EventKind;
use crate::cpu::pipeline::course::{Attempt, Detour, propose};
use crate::cpu::pipeline::goal::{PipelineGoal, fill};
use crate::cpu::pipeline::{agents::agent_constraint, obstacles::obstacle_constraint};
use crate::cpu::pipeline::{path::path_decomposer, route::route_decomposer};
use crate::scene::{Constraint, Decomposer, Pipeline};
use std::f32::consts::PI;

/// How far detours may turn before the other side is tried: in total, and after the first detour
/// round an agent.
const MAX_DETOUR_TURN: f32 = 1.5 * PI;
const MAX_DETOUR_TURN_FOR_AGENTS: f32 = 0.6 * PI;
/// With a velocity and no position, the course is this many seconds long.
const VELOCITY_GOAL_SECONDS: f32 = 1e3;
/// The share of its greatest speed at which a member in a deadlock goes on toward its slot.
const CREEP_SPEED_SHARE: f32 = 0.25;

pub(super) fn pipeline(me: &Me, p: &Pipeline) -> Steering {
    let mut goal = PipelineGoal::default();
    p.targeters.iter().for_each(|targeter| fill(me, targeter, &mut goal));
    for decomposer in &p.decomposers {
        match decomposer {
            Decomposer::Route(p) => route_decomposer(me, p, &mut goal),
            Decomposer::Path(p) => path_decomposer(me, p, &mut goal),
        }
    }
    let mut attempt = first_attempt(me, p, &goal);
    while !attempt.is_clear && attempt.steps < p.constraint_steps {
        let course = propose(me, attempt.offset, p.turning_radius);
        let detour = p.constraints.iter().find_map(|constraint| match constraint {
            Constraint::Obstacles(p) => obstacle_constraint(me, p, &goal, &attempt, &course),
            Constraint::Agents(p) => agent_constraint(me, p, &goal, &attempt, &course),
        });
        attempt = next_attempt(p, &goal, attempt, detour);
    }
    finish_pipeline(me, p, &goal, &attempt);
    me.within_limits(match (attempt.is_clear, &p.deadlock) {
        (true, _) => {
            Steering { linear: linear(me, p, &goal, &attempt), angular: angular(me, p, &goal) }
        }
        (false, Some(child)) => {
            let part = evaluate(me, child).weighted(me.weight_of(child));
            me.trace(move |trace| trace.choose(Node::of(p), Node::of(&**child), part));
            part
        }
        (false, None) if p.creeps_on() => creep_on(me, p, &goal),
        (false, None) => me.reach_velocity(Vec3::ZERO, p.time_to_target),
    })
}

pub(super) fn is_deadlocked(me: &Me, p: &Pipeline) -> bool {
    me.recall(p.memory_field).w != 0.0
}

fn direct_offset(goal: &PipelineGoal) -> Vec3 {
    goal.offset.unwrap_or(goal.velocity.unwrap_or_default() * VELOCITY_GOAL_SECONDS)
}

fn first_attempt(me: &Me, p: &Pipeline, goal: &PipelineGoal) -> Attempt {
    let offset = direct_offset(goal);
    let speed = goal.offset.map_or(goal.velocity.unwrap_or_default().length(), |_| me.max_speed);
    let is_clear = speed < 1e-6 || offset.length() <= p.target_radius;
    let kept_axis = Some(me.recall(p.memory_field).truncate()).filter(|axis| !is_zero(*axis));
    Attempt { offset, speed, is_clear, kept_axis, max_turn: MAX_DETOUR_TURN, ..Attempt::default() }
}

fn next_attempt(
    p: &Pipeline,
    goal: &PipelineGoal,
    last: Attempt,
    detour: Option<Detour>,
) -> Attempt {
    let mut attempt = Attempt { steps: last.steps + 1, is_clear: detour.is_none(), ..last };
    let Some(detour) = detour else { return attempt };
    if !detour.is_for_obstacle {
        attempt.max_turn = attempt.max_turn.min(attempt.turned + MAX_DETOUR_TURN_FOR_AGENTS);
    }
    attempt.met_obstacle |= detour.is_for_obstacle;
    (attempt.offset, attempt.axis) = (detour.offset, Some(detour.axis));
    attempt.turned += detour.turn;
    if attempt.turned > attempt.max_turn {
        if attempt.is_second_side {
            attempt.steps = p.constraint_steps;
        }
        (attempt.offset, attempt.axis) = (direct_offset(goal), Some(-detour.axis));
        (attempt.is_second_side, attempt.turned) = (true, 0.0);
    }
    attempt
}

/// Raises the events, and keeps what the next step needs.
fn finish_pipeline(me: &Me, p: &Pipeline, goal: &PipelineGoal, attempt: &Attempt) {
    let is_resting = goal.position_target.is_some_and(|aim| is_zero(aim.velocity));
    if let Some(offset) = goal.offset.filter(|_| is_resting && !goal.is_waypoint) {
        me.record_destination(offset, p.target_radius);
    } else if let Some(aim) = goal.position_target.filter(|_| is_resting) {
        me.record_final_destination(aim.offset);
    }
    if !attempt.is_clear && !is_deadlocked(me, p) {
        me.context.raise(EventKind::Deadlock, me.id, me.position);
    }
    let axis = attempt.axis.filter(|_| attempt.is_clear && attempt.met_obstacle);
    me.remember(p.memory_field, axis.unwrap_or_default().extend((!attempt.is_clear).into()));
}

fn linear(me: &Me, p: &Pipeline, goal: &PipelineGoal, attempt: &Attempt) -> Vec3 {
    let direction = unit(attempt.offset);
    let Some(offset) = goal.offset else {
        let cruise = |_| me.reach_velocity(direction * attempt.speed, p.time_to_target).linear;
        return goal.velocity.map_or(Vec3::ZERO, cruise);
    };
    if !goal.is_waypoint && attempt.axis.is_none() {
        return me.arrive_at(offset, goal.velocity.unwrap_or_default(), approach_of!(p)).linear;
    }
    // Brakes for the goal as if the rest of the way ran straight on.
    let gap = attempt.offset.length() + attempt.offset.distance(offset) + goal.beyond;
    let approach = Approach { target_radius: 0.0, slow_radius: Some(0.0), ..approach_of!(p) };
    // Aiming against the sideways drift keeps a fast agent from swinging past a door.
    let slides = !me.kinematic && p.turning_radius == 0.0;
    let drift = if slides { across(me.velocity, direction) } else { Vec3::ZERO };
    let swing =
        limited(drift * drift.length() / me.max_acceleration.max(1e-9), attempt.offset.length());
    me.arrive_at(unit(attempt.offset - swing) * gap, Vec3::ZERO, approach).linear
}

fn creep_on(me: &Me, p: &Pipeline, goal: &PipelineGoal) -> Steering {
    let wanted = goal.offset.unwrap_or_default() / me.response_time(p.time_to_target);
    me.reach_velocity(limited(wanted, CREEP_SPEED_SHARE * me.max_speed), p.time_to_target)
}

fn angular(me: &Me, p: &Pipeline, goal: &PipelineGoal) -> f32 {
    let (gain, present) = match me.kinematic {
        true => (1.0, 0.0),
        false => (me.response_time(p.time_to_target).recip(), me.rotation),
    };
    let Some(orientation) = goal.orientation else {
        return goal.rotation.map_or(0.0, |rotation| (rotation - present) * gain);
    };
    let approach = Approach { target_radius: 0.0, slow_radius: None, ..approach_of!(p) };
    me.turn_to(orientation, approach).angular + goal.rotation.unwrap_or(0.0) * gain
}
