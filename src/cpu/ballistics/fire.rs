//! Agents reload, aim and fire.

use super::*;
use crate::EventKind;
use crate::ballistics::flight::{Flight, Progress};
use crate::ballistics::solve::Problem;
use crate::cpu::targets::Found;
use crate::scene::plan::Gun;

fn berth_of(plan: &Plan, gun: &Gun, id: u32) -> usize {
    let berth = match id.checked_sub(plan.initial_count) {
        Some(emitted) => gun.own_berths + emitted % gun.shared_berths.max(1),
        None => id - gun.first_id,
    };
    (gun.first_slot + berth * gun.slots_in_a_berth) as usize
}

impl Me<'_> {
    /// Runs the weapon's timer, and returns the target if a shot is due.
    pub(in crate::cpu) fn reload(&self) -> Option<Found> {
        let weapon = self.plan.scene.group[self.group as usize].weapon.as_ref()?;
        let (mut wait, mut aim) = (self.recall(weapon.timer).x - 1.0, None);
        if wait < -0.5 {
            aim = self.find(&weapon.target);
            wait = aim
                .map_or(0.0, |_| wait + self.plan.arsenal.guns[self.group as usize].reload_steps);
        }
        self.remember(weapon.timer, Vec4::X * wait);
        aim
    }

    fn shoot(&self, gun: &Gun, aim: Found, slack: f32) -> Option<Round> {
        let (plan, air) = (self.plan, gun.air(self.plan));
        let rise = gun.muzzle_height + plan.height_slot().map_or(0.0, |slot| self.recall(slot).x);
        let muzzle = self.position + Vec3::Z * rise;
        let mut offset = self.in_space(aim.offset) + Vec3::Z * (gun.target_height - rise);
        if plan.volume && plan.edges() == Edges::Wrap {
            offset.z += plan.wrapped(self.position + aim.offset).z - self.position.z - aim.offset.z;
        }
        let (drift, speed) = (aim.velocity * gun.lead, gun.speed * (1.0 + slack));
        let Some(shot) = (Problem { air, offset, drift, speed, high: gun.high != 0 }).solve()
        else {
            self.moment.raise(EventKind::NoSolution, self.id, muzzle);
            return None;
        };
        let landing = Flight { air, velocity: shot.velocity.into() }.landing(muzzle);
        let spot = landing.map_or(Vec3::ZERO, |landing| landing.position.into());
        Some(Round {
            start: muzzle,
            shooter: self.id,
            velocity: shot.velocity.into(),
            age: 0,
            position: muzzle,
            owner: self.group + 1,
            landing: in_the_world(plan, spot).truncate(),
            landing_time: landing.map_or(-1.0, |landing| landing.time),
            node_time: 0.0,
            node: Progress::START.shares.into(),
        })
    }
}

/// Puts this step's shots into the pool, and returns how many found no slot.
pub(super) fn fire(moment: &Moment, pool: &mut [Round], slack: f32) -> u64 {
    let Moment { plan, state, .. } = moment;
    let loaded = state.agents.par_iter().enumerate().filter_map(|(index, agent)| {
        let gun = &plan.arsenal.guns[agent.group as usize];
        if gun.speed == 0.0 || state.memory_of(index)[gun.timer_slot as usize].x >= 0.5 {
            return None;
        }
        // The agent's own step runs the timer, so here it runs on a copy.
        let (mut memory, nobody) = (state.memory_of(index).to_vec(), Neighbours::default());
        moment.squads.tell_seat(plan, agent.id, &mut memory);
        let me = Me::new(moment, agent, &mut memory, &nobody);
        me.place_slot();
        let round = me.reload().and_then(|aim| me.shoot(gun, aim, slack));
        Some((berth_of(plan, gun, agent.id), agent.id, gun.slots_in_a_berth as usize, round))
    });
    let mut loaded: Vec<_> = loaded.collect();
    loaded.sort_unstable_by_key(|&(berth, id, ..)| (berth, id));

    let (mut blocked, mut last_berth) = (0, None);
    for (berth, id, slots, round) in loaded {
        let is_first = last_berth.replace(berth) != Some(berth);
        let Some(round) = round else { continue };
        match pool[berth..][..slots].iter_mut().find(|slot| is_first && slot.owner == 0) {
            Some(slot) => {
                *slot = round;
                moment.raise(EventKind::Fire, id, round.start);
            }
            None => blocked += 1,
        }
    }
    blocked
}
