//! Agents reload, aim and fire.

use super::*;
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

    /// The muzzle, and the offset from there to the point to hit.
    fn line_of_fire(&self, params: &WeaponParams, aim: Found) -> (Vec3, Vec3) {
        let plan = self.plan;
        let rise = params.muzzle_height
            + plan.memory.find(AgentField::Height).map_or(0.0, |field| self.recall(field).x);
        let mut offset = self.in_space(aim.offset) + Vec3::Z * (params.target_height - rise);
        if plan.space.volume && plan.space.wraps {
            offset.z +=
                plan.space.wrapped(self.position + aim.offset).z - self.position.z - aim.offset.z;
        }
        (self.position + Vec3::Z * rise, offset)
    }
}

/// An agent whose weapon is loaded in this step.
pub(crate) struct Shooter {
    pub id: u32,
    pub group: u32,
    /// The first free entry of its block in the pool, or the block's first if none is free.
    pub entry: usize,
    /// Whether that entry is free, and the block is not claimed by a shooter with a lower id.
    has_room: bool,
    aim: Option<Aim>,
    capped_searches: u64,
}

struct Aim {
    muzzle: Vec3,
    offset: Vec3,
    drift: Vec3,
}

/// This step's shooters, in the order of their entries.
pub(super) fn shooters(context: &StepContext, pool: &[PoolEntry]) -> Vec<Shooter> {
    let StepContext { plan, state, .. } = context;
    let loaded = state.agents.par_iter().enumerate().filter_map(|(index, agent)| {
        let params = &plan.weapons.of_groups[agent.group as usize];
        if params.speed == 0.0 || state.memory_of(index)[params.timer_field as usize].x >= 0.5 {
            return None;
        }
        // Works on a copy, since the agent's own step runs the timer and places the slot again.
        let (mut memory, no_neighbours) = (state.memory_of(index).to_vec(), Neighbours::default());
        context.squads.write_membership(plan, agent.id, &mut memory);
        let me = Me::new(context, agent, &mut memory, &no_neighbours);
        me.place_slot();
        // That step also counts the slot's searches.
        me.counted.take();
        let aim = me.reload().map(|aim| {
            let (muzzle, offset) = me.line_of_fire(params, aim);
            Aim { muzzle, offset, drift: aim.velocity * params.lead }
        });
        let block = block_of(plan, params, agent.id);
        let free = pool[block..][..params.block_size as usize].iter().position(|it| it.owner == 0);
        Some(Shooter {
            id: agent.id,
            group: agent.group,
            entry: block + free.unwrap_or(0),
            has_room: free.is_some(),
            aim,
            capped_searches: me.counted.take().capped_searches,
        })
    });
    let mut shooters: Vec<_> = loaded.collect();
    shooters.sort_unstable_by_key(|shooter| (shooter.entry, shooter.id));
    for rivals in shooters.chunk_by_mut(|a, b| a.entry == b.entry) {
        rivals[1..].iter_mut().for_each(|shooter| shooter.has_room = false);
    }
    shooters
}

impl Shooter {
    /// Puts a shot into the shooter's entry, if it has a target in range and there is room.
    pub(super) fn shoot(&self, plan: &Plan, slack: f32, entry: &mut SteppedEntry) {
        entry.counted.capped_searches += self.capped_searches;
        let Some(Aim { muzzle, offset, drift }) = self.aim else { return };
        let params = &plan.weapons.of_groups[self.group as usize];
        let (air, speed) = (params.air(&plan.scene), params.speed * (1.0 + slack));
        let Some(shot) = (Problem { air, offset, drift, speed, high: params.high != 0 }).solve()
        else {
            return entry.raise(EventKind::NoSolution, self.id, muzzle);
        };
        if !self.has_room {
            entry.counted.blocked_shots += 1;
            return;
        }
        let landing = Flight { air, velocity: shot.velocity.into() }.landing(muzzle);
        let spot = landing.map_or(Vec3::ZERO, |landing| landing.position.into());
        entry.shot = PoolEntry {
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
        };
        entry.raise(EventKind::Fire, self.id, muzzle);
    }
}
