//! The memory field holds the stage of the jump: lining up, running or jumped. For a hole it holds
//! the course on which the agent gave up, until it has backed away.

use super::*;
use crate::EventKind;
use crate::scene::Jump;
use crate::scene::binding::JumpKind;

const LINING_UP: f32 = 0.0;
const RUNNING: f32 = 1.0;
const JUMPED: f32 = 2.0;

fn take_off(me: &Me, p: &Jump) -> Steering {
    me.set_height(Height { climb: p.site.vertical_speed, airborne: true, ..me.height() });
    me.context.raise(EventKind::Jump, me.id, me.position.with_z(me.height().z));
    Steering::NONE
}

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
        return take_off(me, p);
    }
    let speed_at_edge = (speed * speed + me.max_acceleration * entry).sqrt();
    let reach = speed_at_edge.min(me.max_speed) * p.site.flight;
    if is_zero(refused_course) && !at_the_edge && reach > exit - entry + 1.5 * stride {
        return me.reach_velocity(course * me.max_speed, p.time_to_target);
    }
    me.remember(p.memory_field, course.extend(0.0));
    me.reach_velocity(-0.2 * course * me.max_speed, p.time_to_target)
}

pub(super) fn jump(me: &Me, p: &Jump) -> Steering {
    let (height, site) = (me.height(), &p.site);
    if height.airborne {
        return Steering::NONE;
    }
    if site.kind == JumpKind::Hole {
        return cross_hole(me, p);
    }
    let (needed, is_pad) = (site.span.length(), site.kind == JumpKind::Pad);
    if site.flight == 0.0 || needed > me.max_speed || (height.z - site.height).abs() > STEP_HEIGHT {
        return Steering::NONE;
    }
    let (direction, offset) = (unit(site.span), me.offset_to(site.place));
    let left = Vec3::Z.cross(direction);
    let (ahead, aside) = (offset.dot(direction), offset.dot(left));
    let speed = if is_pad { needed } else { (1.05 * needed).min(me.max_speed) };
    let run_up = run_up_length(me, p, speed);

    let mut stage = me.recall(p.memory_field).x;
    if stage == JUMPED && !(p.repeat && ahead > site.takeoff_radius) {
        return Steering::NONE;
    }
    let in_the_lane =
        aside.abs() < 0.1 * run_up + 0.3 * (ahead - 0.9 * run_up) && ahead > 0.9 * run_up;
    if stage != RUNNING {
        stage = if in_the_lane { RUNNING } else { LINING_UP };
    }

    // The agent can jump only in the step in which it passes the take-off point.
    let closing = me.velocity.dot(direction);
    if stage == RUNNING && ahead <= closing * me.dt {
        let ready = match is_pad {
            true => {
                ((me.velocity - site.span) * site.flight - offset).length()
                    < 0.8 * site.landing_radius
            }
            false => closing >= 0.999 * needed && me.velocity.dot(left).abs() < 0.1 * closing,
        };
        let is_near = offset.length() < site.takeoff_radius + needed * me.dt;
        stage = if ready && is_near { JUMPED } else { LINING_UP };
    }
    me.remember(p.memory_field, Vec4::X * stage);
    let approach =
        Approach { target_radius: 0.0, slow_radius: None, time_to_target: p.time_to_target };
    if stage == JUMPED {
        return take_off(me, p);
    }
    if stage == LINING_UP {
        return me.arrive_at(offset - direction * run_up, Vec3::ZERO, approach);
    }
    let drift = me.velocity.dot(left) * sign(aside);
    let sideways = sign(aside)
        * me.approach_speed(aside.abs(), drift, 0.5 * speed, 0.5 * me.max_acceleration, approach);
    // Take-off is up to a step short of the point, so a jump to a pad needs a little more speed.
    let extra_speed =
        if is_pad { (0.5 * needed * me.dt / site.flight).min(me.max_speed - speed) } else { 0.0 };
    me.reach_velocity(
        limited(direction * (speed + extra_speed) + left * sideways, me.max_speed),
        p.time_to_target,
    )
}
