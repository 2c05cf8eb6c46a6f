//! Agents reload, aim and fire.

use super::aim::{Aim, NoShot};
use super::{cover::Cover, *};
use crate::ballistics::flight::{Flight, Progress};
use crate::compile::{AgentField, WeaponParams};

/// Seconds after which an agent that holds its fire looks again, unless it reloads sooner.
const HOLDING_SECONDS: f32 = 0.1;

fn block_of(plan: &Plan, params: &WeaponParams, id: u32) -> usize {
    let block = match id.checked_sub(plan.census.at_start) {
        Some(emitted) => params.own_blocks + emitted % params.shared_blocks.max(1),
        None => id - params.first_id,
    };
    (params.first_entry + block * params.block_size) as usize
}

impl Me<'_> {
    /// Runs the weapon's timer.
    pub(in crate::cpu) fn reload(&self) {
        let Some(weapon) = &self.plan.scene.group[self.group as usize].weapon else { return };
        let params = &self.plan.weapons.of_groups[self.group as usize];
        let mut wait = self.recall(weapon.timer_field).x - 1.0;
        if wait < -0.5 {
            let holding = ((HOLDING_SECONDS / self.dt).min(params.reload_steps) - 0.99).floor();
            wait = match self.aim(params) {
                None if weapon.range.is_none() => 0.0,
                Some(aim) if !aim.is_held(&Cover::new(self.plan, params, 0.0)) => {
                    wait + params.reload_steps
                }
                _ => holding,
            };
        }
        self.remember(weapon.timer_field, Vec4::X * wait);
    }

    fn aim(&self, params: &WeaponParams) -> Option<Aim> {
        let weapon = self.plan.scene.group[self.group as usize].weapon.as_ref()?;
        let aim = self.find_within(&weapon.target, params.range)?;
        let plan = self.plan;
        let rise = params.muzzle_height
            + plan.memory.find(AgentField::Height).map_or(0.0, |field| self.recall(field).x);
        let mut offset = self.in_space(aim.offset) + Vec3::Z * (params.target_height - rise);
        if plan.space.volume && plan.space.wraps {
            offset.z +=
                plan.space.wrapped(self.position + aim.offset).z - self.position.z - aim.offset.z;
        }
        Some(Aim {
            muzzle: self.position + Vec3::Z * rise,
            offset,
            drift: aim.velocity * params.lead,
            distance_squared: self.in_space(aim.offset).length_squared(),
        })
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

/// This step's shooters, in the order of their entries.
pub(super) fn shooters(context: &StepContext, pool: &[PoolEntry]) -> Vec<Shooter> {
    let StepContext { plan, state, .. } = context;
    let loaded = state.agents.par_iter().enumerate().filter_map(|(index, agent)| {
        let params = &plan.weapons.of_groups[agent.group as usize];
        if params.speed == 0.0 || state.memory_of(index)[params.timer_field as usize].x >= 0.5 {
            return None;
        }
        // Works on a copy, since the agent's own step places the slot again.
        let (mut memory, no_neighbours) = (state.memory_of(index).to_vec(), Neighbours::default());
        context.squads.write_membership(plan, agent.id, &mut memory);
        let me = Me::new(context, agent, &mut memory, &no_neighbours);
        me.place_slot();
        // That step also counts the slot's searches.
        me.counted.take();
        let aim = me.aim(params);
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
        let Some(aim @ Aim { muzzle, .. }) = self.aim else { return };
        let params = &plan.weapons.of_groups[self.group as usize];
        let (air, cover) = (params.air(&plan.scene), Cover::new(plan, params, slack));
        let chosen = aim.choose_shot(&cover, slack);
        entry.counted.capped_searches += cover.capped_searches();
        let shot = match chosen {
            Ok(shot) => shot,
            Err(NoShot::Held) => return,
            Err(NoShot::NoSolution) => return entry.raise(EventKind::NoSolution, self.id, muzzle),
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
