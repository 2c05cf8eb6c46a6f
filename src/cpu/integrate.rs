//! The integrate stage: a wish becomes motion.

use super::motors::{chassis::apply_avoidance, motor, terrain::moved_over_ground};
use super::shared::*;
use super::{avoidance::avoid, crowd};
use crate::Agent;
use crate::compile::AgentField;
use crate::scene::Integrator;

pub(super) fn integrate(me: &Me, wish: Steering) -> Agent {
    match heeds_ledges(me) {
        true => me.among_ledges(|| advance(me, wish)),
        false => advance(me, wish),
    }
}

/// Twin of `shaders/motors/footing.wgsl`.
fn heeds_ledges(me: &Me) -> bool {
    if me.plan.avoid_ledges >> me.group & 1 == 0 {
        return false;
    }
    let is_running = me.plan.memory.find(AgentField::RunUp).is_some_and(|field| {
        let run_up = me.recall(field);
        me.remember(field, Vec4::X * run_up.x * run_up.y);
        run_up.y != 0.0
    });
    !is_running && !me.height().airborne
}

fn advance(me: &Me, wish: Steering) -> Agent {
    let (drive, steadying) = match crowd::params_of(me) {
        Some(params) => crowd::crowd_drive(me, &params, wish),
        None => {
            let first = motor(me, wish, me.turning.get());
            (apply_avoidance(me, first, avoid(me, first.velocity)), Vec3::ZERO)
        }
    };
    let (velocity, rotation) = match me.plan.scene.integrator {
        Integrator::SemiImplicit => (drive.velocity, drive.rotation),
        Integrator::Explicit => (me.velocity, me.rotation),
    };
    let moved = moved_over_ground(me, velocity * me.dt, drive.velocity);
    if let Some(field) = me.plan.memory.find(AgentField::Zone) {
        me.remember(field, me.plan.terrain.zone_field(&me.plan.space, moved.position));
    }

    if let Some(chassis) = drive.chassis {
        let pose = chassis.final_pose(me, drive, moved);
        if me.plan.space.volume {
            let level = Vec3::Z.extend(1.0);
            me.remember(
                me.plan.memory[AgentField::Up],
                if chassis.flies { chassis.banked_up(me, &pose).extend(0.0) } else { level },
            );
        }
        return Agent {
            id: me.id,
            group: me.group,
            position: moved.position.into(),
            velocity: pose.velocity.into(),
            orientation: pose.orientation,
            rotation: pose.rotation,
        };
    }

    let turning = drive.turning;
    let orientation = if turning {
        within_a_turn(me.orientation + rotation * me.dt)
    } else if me.is_moving(moved.velocity.with_z(0.0)) {
        bearing(moved.velocity + steadying)
    } else {
        me.orientation
    };
    if me.plan.space.volume {
        let along_velocity = !turning && me.is_moving(moved.velocity);
        let forward = if along_velocity { unit(moved.velocity) } else { heading(orientation) };
        me.remember(
            me.plan.memory[AgentField::Up],
            orthogonal_up(forward, me.up, orientation).extend(turning.into()),
        );
    }
    Agent {
        id: me.id,
        group: me.group,
        position: moved.position.into(),
        velocity: moved.velocity.into(),
        orientation,
        rotation: if turning { drive.rotation } else { 0.0 },
    }
}
