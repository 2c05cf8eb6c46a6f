//! Agents reload, aim and fire.

use super::*;
use crate::EventKind;
use crate::ballistics::flight::{Flight, Progress};
use crate::ballistics::solve::Problem;
use crate::compile::{AgentField, WeaponParams};
use crate::cpu::targets::Found;

fn block_of(plan: &Plan, params: &WeaponParams, id: u32) -> usize {
    let block = match id.checked_sub(plan.census.at_start) {
        Some(emitted) => params.own_blocks + emitted % params.shared_blocks.max(1),
        None => id - params.first_id,
    };
    (params.first_entry + block * params.block_size) as usize
}

impl Me<'_> {
    /// Runs the weapon's timer, and returns the target if a shot is due.
    pub(in crate::cpu) fn reload(&self) -> Option<Found> {
        let weapon = self.plan.scene.group[self.group as usize].weapon.as_ref()?;
        let (mut wait, mut aim) = (self.recall(weapon.timer_field).x - 1.0, None);
        if wait < -0.5 {
            aim = self.find(&weapon.target);
            wait = aim.map_or(0.0, |_| {
                wait + self.plan.weapons.of_groups[self.group as usize].reload_steps
            });
        }
        self.remember(weapon.timer_field, Vec4::X * wait);
        aim
    }

    fn shoot(&self, params: &WeaponParams, aim: Found, slack: f32) -> Option<PoolEntry> {
        let (plan, air) = (self.plan, params.air(&self.plan.scene));
        let rise = params.muzzle_height
            + plan.memory.find(AgentField::Height).map_or(0.0, |field| self.recall(field).x);
        let muzzle = self.position + Vec3::Z * rise;
        let mut offset = self.in_space(aim.offset) + Vec3::Z * (params.target_height - rise);
        if plan.space.volume && plan.space.wraps {
            offset.z +=
                plan.space.wrapped(self.position + aim.offset).z - self.position.z - aim.offset.z;
        }
        let (drift, speed) = (aim.velocity * params.lead, params.speed * (1.0 + slack));
        let Some(shot) = (Problem { air, offset, drift, speed, high: params.high != 0 }).solve()
        else {
            self.context.raise(EventKind::NoSolution, self.id, muzzle);
            return None;
        };
        let landing = Flight { air, velocity: shot.velocity.into() }.landing(muzzle);
        let spot = landing.map_or(Vec3::ZERO, |landing| landing.position.into());
        Some(PoolEntry {
            start: muzzle,
            shooter: self.id,
            velocity: shot.velocity.into(),
            age: 0,
            position: muzzle,
            owner: self.group + 1,
            landing: in_the_world(plan, spot).truncate(),
            landing_time: landing.map_or(-1.0, |landing| landing.time),
            node_time: 0.0,
            node: Progress::START.coefficients.into(),
        })
    }
}

/// Puts this step's shots into the pool, and returns how many found no free entry.
pub(super) fn fire(context: &StepContext, pool: &mut [PoolEntry], slack: f32) -> u64 {
    let StepContext { plan, state, .. } = context;
    let loaded = state.agents.par_iter().enumerate().filter_map(|(index, agent)| {
        let params = &plan.weapons.of_groups[agent.group as usize];
        if params.speed == 0.0 || state.memory_of(index)[params.timer_field as usize].x >= 0.5 {
            return None;
        }
        // The agent's own step runs the timer, so here it runs on a copy.
        let (mut memory, no_neighbours) = (state.memory_of(index).to_vec(), Neighbours::default());
        context.squads.write_membership(plan, agent.id, &mut memory);
        let me = Me::new(context, agent, &mut memory, &no_neighbours);
        me.place_slot();
        let projectile = me.reload().and_then(|aim| me.shoot(params, aim, slack));
        Some((block_of(plan, params, agent.id), agent.id, params.block_size as usize, projectile))
    });
    let mut loaded: Vec<_> = loaded.collect();
    loaded.sort_unstable_by_key(|&(block, id, ..)| (block, id));

    let (mut blocked, mut last_block) = (0, None);
    for (block, id, block_size, projectile) in loaded {
        let is_first = last_block.replace(block) != Some(block);
        let Some(projectile) = projectile else { continue };
        match pool[block..][..block_size].iter_mut().find(|entry| is_first && entry.owner == 0) {
            Some(entry) => {
                *entry = projectile;
                context.raise(EventKind::Fire, id, projectile.start);
            }
            None => blocked += 1,
        }
    }
    blocked
}
