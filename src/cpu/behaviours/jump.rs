//! The memory field holds the stage of the jump: lining up, running or jumped. For a hole it holds
//! the course on which the agent gave up, until it has backed away.

use super::*;
use crate::scene::Jump;
use crate::scene::binding::JumpKind;

/// The distance needed to reach a speed and settle at it.
fn run_up_length(me: &Me, p: &Jump, speed: f32) -> f32 {
    let speed_up_length =
        if me.kinematic { 0.0 } else { 0.7 * speed * speed / me.max_acceleration.max(1e-9) };
    p.run_up.unwrap_or(speed_up_length + 5.0 * speed * me.response_time(p.time_to_target))
}

fn cross_hole(me: &Me, p: &Jump) -> Steering {
    let refused_course = me.recall(p.memory_field).truncate();
    me.remember(p.memory_field, Vec4::ZERO);
    let course = unit_or(
        refused_course,
        if me.is_moving(me.velocity) { unit(me.velocity) } else { me.forward },
    );
    let per_length =
        course.truncate().map(|part| if part.abs() < 1e-9 { 1e9 } else { part.recip() });
    let to_middle = me.offset_to(p.site.place).truncate() * per_length;
    let half = p.site.span.truncate() * per_length.abs();
    let (entry, exit) = ((to_middle - half).max_element(), (to_middle + half).min_element());
    if entry < 0.0 || entry > exit || entry > run_up_length(me, p, me.max_speed) {
        return Steering::NONE;
    }
    let (speed, stride) = (me.velocity.length(), 1.5 * me.max_speed * me.dt);
    let at_the_edge = entry <= stride;
    if at_the_edge && is_zero(refused_course) && speed * p.site.flight > exit {
        return me.take_off(&p.site);
    }
    let speed_at_edge = (speed * speed + me.max_acceleration * entry).sqrt();
    let reach = speed_at_edge.min(me.max_speed) * p.site.flight;
    if is_zero(refused_course) && !at_the_edge && reach > exit - entry + 1.5 * stride {
        me.keep_running(0);
        return me.reach_velocity(course * me.max_speed, p.time_to_target);
    }
    me.remember(p.memory_field, course.extend(0.0));
    me.reach_velocity(-0.2 * course * me.max_speed, p.time_to_target)
}

pub(super) fn jump(me: &Me, p: &Jump) -> Steering {
    let (height, site) = (me.height(), &p.site);
    if height.airborne || p.is_left_to_route {
        return Steering::NONE;
    }
    if site.kind == JumpKind::Hole {
        return cross_hole(me, p);
    }
    let needed = site.span.length();
    if site.flight == 0.0 || needed > me.max_speed || (height.z - site.height).abs() > STEP_HEIGHT {
        return Steering::NONE;
    }
    let stage = me.recall(p.memory_field).x;
    let ahead = me.offset_to(site.place).dot(unit(site.span));
    if stage == JUMPED && !(p.repeat && ahead > site.takeoff_radius) {
        return Steering::NONE;
    }
    let run_up = run_up_length(me, p, me.run_up_speed(site));
    let (stage, steering) = me.run_up_to(site, run_up, p.time_to_target, stage);
    me.remember(p.memory_field, Vec4::X * stage);
    if stage == RUNNING {
        me.keep_running(0);
    }
    steering
}
