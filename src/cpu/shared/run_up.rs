//! Lining up for a pad or a point, running up to it and taking off.

use super::*;
use crate::EventKind;
use crate::compile::AgentField;
use crate::scene::binding::{JumpKind, JumpParams};

pub(crate) const LINING_UP: f32 = 0.0;
pub(crate) const RUNNING: f32 = 1.0;
pub(crate) const JUMPED: f32 = 2.0;

impl Me<'_> {
    pub fn take_off(&self, site: &JumpParams) -> Steering {
        self.set_height(Height { climb: site.vertical_speed, airborne: true, ..self.height() });
        self.context.raise(EventKind::Jump, self.id, self.position.with_z(self.height().z));
        Steering::NONE
    }

    /// `jump` is one more than the number of a route's jump, or 0.
    pub fn keep_running(&self, jump: u32) {
        if let Some(field) = self.plan.memory.find(AgentField::RunUp) {
            self.remember(field, Vec4::new(jump as f32, 1.0, 0.0, 0.0));
        }
    }

    pub fn run_up_speed(&self, site: &JumpParams) -> f32 {
        let needed = site.span.length();
        if site.kind == JumpKind::Pad { needed } else { (1.05 * needed).min(self.max_speed) }
    }

    /// The next stage, and the steering for it.
    pub fn run_up_to(
        &self,
        site: &JumpParams,
        run_up: f32,
        time_to_target: f32,
        mut stage: f32,
    ) -> (f32, Steering) {
        let (needed, is_pad) = (site.span.length(), site.kind == JumpKind::Pad);
        let (direction, offset) = (unit(site.span), self.offset_to(site.place));
        let (left, speed) = (Vec3::Z.cross(direction), self.run_up_speed(site));
        let (ahead, aside) = (offset.dot(direction), offset.dot(left));
        let in_the_lane =
            aside.abs() < 0.1 * run_up + 0.3 * (ahead - 0.9 * run_up) && ahead > 0.9 * run_up;
        if stage != RUNNING {
            stage = if in_the_lane { RUNNING } else { LINING_UP };
        }

        // The agent can jump only in the step in which it passes the take-off point.
        let closing = self.velocity.dot(direction);
        if stage == RUNNING && ahead <= closing * self.dt {
            let ready = match is_pad {
                true => {
                    ((self.velocity - site.span) * site.flight - offset).length()
                        < 0.8 * site.landing_radius
                }
                false => closing >= 0.999 * needed && self.velocity.dot(left).abs() < 0.1 * closing,
            };
            let is_near = offset.length() < site.takeoff_radius + needed * self.dt;
            stage = if ready && is_near { JUMPED } else { LINING_UP };
        }
        let approach = Approach { target_radius: 0.0, slow_radius: None, time_to_target };
        if stage == JUMPED {
            return (stage, self.take_off(site));
        }
        if stage == LINING_UP {
            return (stage, self.arrive_at(offset - direction * run_up, Vec3::ZERO, approach));
        }
        let drift = self.velocity.dot(left) * sign(aside);
        let sideways = sign(aside)
            * self.approach_speed(
                aside.abs(),
                drift,
                0.5 * speed,
                0.5 * self.max_acceleration,
                approach,
            );
        // Take-off is up to a step short of the point, so a jump to a pad needs a little more speed.
        let extra_speed = if is_pad {
            (0.5 * needed * self.dt / site.flight).min(self.max_speed - speed)
        } else {
            0.0
        };
        let wanted = limited(direction * (speed + extra_speed) + left * sideways, self.max_speed);
        (stage, self.reach_velocity(wanted, time_to_target))
    }
}
