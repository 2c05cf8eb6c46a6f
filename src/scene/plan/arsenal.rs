//! The weapons with their defaults worked out, their pool of projectiles, and the charts of
//! landing spots.

use super::Plan;
use crate::ballistics::Air;
use crate::scene::reading::Fault;
use crate::scene::{Aim, BehaviourKind, Trajectory, Weapon};
use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};

/// A bid in `shaders/ballistics/chart.wgsl` has 22 bits for the slot.
const MAX_SLOTS: u64 = 1 << 22;
const MOST_SLOTS_BY_DEFAULT: f32 = 256.0;
const CELLS_IN_A_RADIUS: f32 = 4.0;
const MOST_CELLS_ACROSS: f32 = 512.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Arsenal {
    /// One for each group; empty in a scene without weapons.
    pub guns: Vec<Gun>,
    pub slots: u32,
    pub catch_chart: Chart,
    pub dodge_chart: Chart,
    /// Cells in both charts; 0 if nobody looks at landing spots.
    pub chart_cells: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chart {
    pub cells: IVec2,
    pub first: u32,
}

/// Twin of the struct in `shaders/ballistics/pool.wgsl`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Gun {
    pub speed: f32,
    pub drag: f32,
    pub quadratic_drag: f32,
    pub high: u32,
    pub reload_steps: f32,
    pub muzzle_height: f32,
    pub target_height: f32,
    pub lead: f32,
    pub radius: f32,
    pub lifetime: f32,
    pub low_groups: u32,
    pub high_groups: u32,
    pub victim_radius: f32,
    pub victim_speed: f32,
    pub timer_slot: u32,
    pub slots_in_a_berth: u32,
    pub first_slot: u32,
    pub first_id: u32,
    pub own_berths: u32,
    pub shared_berths: u32,
}

impl Gun {
    pub fn air(&self, plan: &Plan) -> Air {
        Air::new(plan.scene.gravity).with_drag(self.drag, self.quadratic_drag)
    }

    pub fn victims(&self) -> u64 {
        u64::from(self.high_groups) << 32 | u64::from(self.low_groups)
    }

    fn new(plan: &Plan, group: usize, weapon: &Weapon, first_slot: u32) -> Self {
        let scene = &plan.scene;
        let aims_at_own = match weapon.target.aim {
            Aim::Nearest(_) => weapon.target.index as usize == group,
            ref aim => matches!(aim, Aim::Agent(_)),
        };
        let victims =
            scene.group.iter().enumerate().filter(|(index, other)| match &weapon.groups {
                Some(names) => names.contains(&other.name),
                None => *index < plan.own_groups && (*index != group || aims_at_own),
            });
        let (mut mask, mut victim_radius, mut victim_speed) = (0_u64, 0.0, 0.0);
        for (index, other) in victims {
            mask |= 1 << index;
            victim_radius = other.radius.max.max(victim_radius);
            victim_speed = other.max_speed.max.max(victim_speed);
        }

        let top = weapon.muzzle_height + (plan.origin.z + plan.size.z).max(0.0);
        let air = Air::new(scene.gravity).with_drag(weapon.drag, weapon.quadratic_drag);
        let longest = air.landing([0.0, 0.0, top], [0.0, 0.0, weapon.muzzle_speed]);
        let longest = longest.map_or(weapon.lifetime, |landing| landing.time.min(weapon.lifetime));
        let reload = weapon.reload.max(scene.dt);
        let needed = ((longest + 2.0 * scene.dt) / reload).ceil().clamp(1.0, MOST_SLOTS_BY_DEFAULT);

        Self {
            speed: weapon.muzzle_speed,
            drag: weapon.drag,
            quadratic_drag: weapon.quadratic_drag,
            high: (weapon.arc == Trajectory::High).into(),
            reload_steps: reload / scene.dt,
            muzzle_height: weapon.muzzle_height,
            target_height: match weapon.target.aim {
                Aim::Point(point) if !plan.volume => point.0[2],
                _ => 0.0,
            },
            lead: weapon.lead.into(),
            radius: weapon.radius,
            lifetime: weapon.lifetime,
            low_groups: mask as u32,
            high_groups: (mask >> 32) as u32,
            victim_radius,
            victim_speed,
            timer_slot: weapon.timer.0,
            slots_in_a_berth: weapon.max_projectiles.unwrap_or(needed as u32),
            first_slot,
            first_id: plan.counts[..group].iter().sum(),
            own_berths: plan.counts[group],
            shared_berths: if plan.turnover.can_grow(group) { plan.agent_count.max(1) } else { 0 },
        }
    }
}

impl Arsenal {
    pub fn new(plan: &Plan) -> Result<Self, Fault> {
        let mut arsenal = Self::default();
        for (index, group) in plan.scene.group.iter().enumerate() {
            let Some(weapon) = &group.weapon else { continue };
            let gun = Gun::new(plan, index, weapon, arsenal.slots);
            let berths = u64::from(gun.own_berths + gun.shared_berths);
            let slots = u64::from(arsenal.slots) + berths * u64::from(gun.slots_in_a_berth);
            if slots > MAX_SLOTS {
                let cause = format!(
                    "{slots} projectiles could be in flight, and a scene holds {MAX_SLOTS}"
                );
                let fault = Fault::new(cause).help("lower `max_projectiles`, or raise `reload`");
                return Err(fault.at("weapon").at(index).at("group"));
            }
            arsenal.guns.resize(plan.groups.len(), Gun::default());
            (arsenal.guns[index], arsenal.slots) = (gun, slots as u32);
        }

        let mut radii = [0.0_f32; 2];
        for behaviour in plan.groups.iter().flat_map(|group| group.root.tree()) {
            match &behaviour.kind {
                BehaviourKind::Catch(catch) => radii[0] = radii[0].max(catch.radius),
                BehaviourKind::Dodge(dodge) => radii[1] = radii[1].max(dodge.radius),
                _ => {}
            }
        }
        if radii != [0.0; 2] {
            [arsenal.catch_chart, arsenal.dodge_chart] = radii.map(|radius| {
                let per_length = if radius > 0.0 { CELLS_IN_A_RADIUS / radius } else { 0.0 };
                let cells = (plan.size.truncate() * per_length)
                    .clamp(Vec2::ONE, Vec2::splat(MOST_CELLS_ACROSS));
                let chart = Chart { cells: cells.as_ivec2(), first: arsenal.chart_cells };
                arsenal.chart_cells += chart.cells.element_product() as u32;
                chart
            });
        }
        Ok(arsenal)
    }

    /// Charts are compiled in and serve any radius, so a running scene keeps those that nearly fit.
    pub fn keep_charts_of(&mut self, old: &Self) {
        let is_near = |a: Chart, b: Chart| {
            a.cells.cmple(4 * b.cells).all() && b.cells.cmple(4 * a.cells).all()
        };
        if is_near(self.catch_chart, old.catch_chart) && is_near(self.dodge_chart, old.dodge_chart)
        {
            (self.catch_chart, self.dodge_chart, self.chart_cells) =
                (old.catch_chart, old.dodge_chart, old.chart_cells);
        }
    }

    pub fn can_hit(&self) -> bool {
        self.guns.iter().any(|gun| gun.victims() != 0)
    }

    /// In one step an agent can fire, and all that it has in flight can come down.
    pub fn events_a_step(&self) -> u32 {
        self.guns.iter().map(|gun| 1 + gun.slots_in_a_berth).max().unwrap_or(0)
    }
}
