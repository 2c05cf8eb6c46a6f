//! The weapons with their defaults worked out, their pool of projectiles, and the grids of
//! landing spots.

use super::{AgentField, MemoryLayout, census::Census, group::GroupPlan, population::Population};
use crate::ballistics::Air;
use crate::geometry::Space;
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{BehaviourKind, Scene, TargetKind, Trajectory, Weapon};
use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2};

/// `shaders/ballistics/fill_landing_grids.wgsl` packs an index of the pool into 22 bits.
const MAX_POOL_SIZE: u64 = 1 << 22;
const LARGEST_DEFAULT_BLOCK: f32 = 256.0;
/// Beyond any distance in a world, and finite when squared.
const ANY_RANGE: f32 = 1e15;
const CELLS_IN_A_RADIUS: f32 = 4.0;
const MAX_CELLS_ACROSS: f32 = 512.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Weapons {
    /// One for each group; empty in a scene without weapons.
    pub of_groups: Vec<WeaponParams>,
    /// For each weapon, what a hit takes from each attribute. Hits are tallied by weapon, so that
    /// their order cannot change a sum. Empty if no hit has a consequence.
    pub damage: Vec<Vec<f32>>,
    /// Entries in the pool of projectiles.
    pub pool_size: u32,
    pub catch_grid: LandingGrid,
    pub dodge_grid: LandingGrid,
    /// Cells in both grids; 0 if nobody looks at landing spots.
    pub landing_cells: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LandingGrid {
    pub cells: IVec2,
    pub first: u32,
}

/// Twin of the struct in `shaders/ballistics/pool.wgsl`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct WeaponParams {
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
    pub timer_field: u32,
    pub block_size: u32,
    pub first_entry: u32,
    pub first_id: u32,
    pub own_blocks: u32,
    pub shared_blocks: u32,
    /// Below `speed` if a shot takes the least speed that reaches.
    pub least_speed: f32,
    pub range: f32,
    pub is_blocked: u32,
    /// Its index in [`Weapons::damage`].
    pub tally: u32,
}

impl WeaponParams {
    pub fn air(&self, scene: &Scene) -> Air {
        Air::new(scene.gravity).with_drag(self.drag, self.quadratic_drag)
    }

    pub fn victims(&self) -> u64 {
        u64::from(self.high_groups) << 32 | u64::from(self.low_groups)
    }

    fn new(
        scene: &Scene,
        space: &Space,
        census: &Census,
        population: &Population,
        (group, weapon): (usize, &Weapon),
        first_entry: u32,
    ) -> Self {
        let aims_at_own = match weapon.target.kind {
            TargetKind::Nearest(_) => weapon.target.index as usize == group,
            ref aim => matches!(aim, TargetKind::Agent(_)),
        };
        let victims =
            scene.group.iter().enumerate().filter(|(index, other)| match &weapon.groups {
                Some(names) => names.contains(&other.name),
                None => *index < census.own_groups && (*index != group || aims_at_own),
            });
        let (mut mask, mut victim_radius, mut victim_speed) = (0_u64, 0.0, 0.0);
        for (index, other) in victims {
            mask |= 1 << index;
            victim_radius = other.radius.max.max(victim_radius);
            victim_speed = (other.max_speed.max * scene.fastest_ground()).max(victim_speed);
        }

        let top = weapon.muzzle_height + (space.origin.z + space.size.z).max(0.0);
        let air = Air::new(scene.gravity).with_drag(weapon.drag, weapon.quadratic_drag);
        let longest = air.landing([0.0, 0.0, top], [0.0, 0.0, weapon.muzzle_speed]);
        let longest = longest.map_or(weapon.lifetime, |landing| landing.time.min(weapon.lifetime));
        let reload = weapon.reload.max(scene.dt);
        let needed = ((longest + 2.0 * scene.dt) / reload).ceil().clamp(1.0, LARGEST_DEFAULT_BLOCK);

        Self {
            speed: weapon.muzzle_speed,
            drag: weapon.drag,
            quadratic_drag: weapon.quadratic_drag,
            high: (weapon.arc == Trajectory::High).into(),
            reload_steps: reload / scene.dt,
            muzzle_height: weapon.muzzle_height,
            target_height: match weapon.target.kind {
                TargetKind::Point(point) if !space.volume => point.0[2],
                _ => 0.0,
            },
            lead: weapon.lead.into(),
            radius: weapon.radius,
            lifetime: weapon.lifetime,
            low_groups: mask as u32,
            high_groups: (mask >> 32) as u32,
            victim_radius,
            victim_speed,
            timer_field: weapon.timer_field.0,
            block_size: weapon.max_projectiles.unwrap_or(needed as u32),
            first_entry,
            first_id: census.first_id(group),
            own_blocks: census.counts[group],
            shared_blocks: if population.can_grow(group) { census.capacity.max(1) } else { 0 },
            least_speed: weapon.least_muzzle_speed.map_or(weapon.muzzle_speed, |least| least.0),
            range: weapon.range.unwrap_or(ANY_RANGE),
            is_blocked: weapon.blocked_by_obstacles.into(),
            tally: scene.group[..group].iter().filter(|it| it.weapon.is_some()).count() as u32,
        }
    }
}

impl Weapons {
    pub(super) fn new(
        scene: &Scene,
        space: &Space,
        census: &Census,
        groups: &[GroupPlan],
        population: &Population,
        memory: &MemoryLayout,
    ) -> Result<Self, Diagnostic> {
        let (mut weapons, attributes) = (Self::default(), scene.attribute_names());
        for (index, group) in scene.group.iter().enumerate() {
            let Some(weapon) = &group.weapon else { continue };
            let params = WeaponParams::new(
                scene,
                space,
                census,
                population,
                (index, weapon),
                weapons.pool_size,
            );
            let blocks = u64::from(params.own_blocks + params.shared_blocks);
            let entries = u64::from(weapons.pool_size) + blocks * u64::from(params.block_size);
            if entries > MAX_POOL_SIZE {
                let cause = format!(
                    "{entries} projectiles could be in flight, and a scene holds {MAX_POOL_SIZE}"
                );
                let diagnostic =
                    Diagnostic::new(cause).help("lower `max_projectiles`, or raise `reload`");
                return Err(diagnostic.at("weapon").at(index).at("group"));
            }
            check_damage(scene, weapon, params.victims())
                .within("weapon")
                .within(index)
                .within("group")?;
            let amounts =
                attributes.iter().map(|name| weapon.damage.get(name).copied().unwrap_or(0.0));
            weapons.damage.push(amounts.collect());
            weapons.of_groups.resize(groups.len(), WeaponParams::default());
            (weapons.of_groups[index], weapons.pool_size) = (params, entries as u32);
        }

        let does_damage =
            scene.group.iter().flat_map(|it| &it.weapon).any(|it| !it.damage.is_empty());
        if !weapons.can_hit() || !(does_damage || memory.has(AgentField::Hit)) {
            weapons.damage.clear();
        }

        let mut radii = [0.0_f32; 2];
        for behaviour in groups.iter().flat_map(|group| group.root.tree()) {
            match &behaviour.kind {
                BehaviourKind::Catch(catch) => radii[0] = radii[0].max(catch.radius),
                BehaviourKind::Dodge(dodge) => radii[1] = radii[1].max(dodge.radius),
                _ => {}
            }
        }
        if radii != [0.0; 2] {
            [weapons.catch_grid, weapons.dodge_grid] = radii.map(|radius| {
                let per_length = if radius > 0.0 { CELLS_IN_A_RADIUS / radius } else { 0.0 };
                let cells = (space.size.truncate() * per_length)
                    .clamp(Vec2::ONE, Vec2::splat(MAX_CELLS_ACROSS));
                let grid = LandingGrid { cells: cells.as_ivec2(), first: weapons.landing_cells };
                weapons.landing_cells += grid.cells.element_product() as u32;
                grid
            });
        }
        Ok(weapons)
    }

    /// The grid sizes are compiled into shaders and work for any radius, so a running scene keeps
    /// its grids if they are within a factor of 4 of the new ones.
    pub fn keep_landing_grids_of(&mut self, old: &Self) {
        let is_near = |a: LandingGrid, b: LandingGrid| {
            a.cells.cmple(4 * b.cells).all() && b.cells.cmple(4 * a.cells).all()
        };
        if is_near(self.catch_grid, old.catch_grid) && is_near(self.dodge_grid, old.dodge_grid) {
            (self.catch_grid, self.dodge_grid, self.landing_cells) =
                (old.catch_grid, old.dodge_grid, old.landing_cells);
        }
    }

    pub fn can_hit(&self) -> bool {
        self.of_groups.iter().any(|params| params.victims() != 0)
    }

    /// In one step an agent can fire, and all that it has in flight can come down.
    pub fn events_per_step(&self) -> u32 {
        self.of_groups.iter().map(|params| 1 + params.block_size).max().unwrap_or(0)
    }
}

/// Refuses damage to an attribute that none of the `victims` has.
fn check_damage(scene: &Scene, weapon: &Weapon, victims: u64) -> Result<(), Diagnostic> {
    let victims = || scene.group.iter().zip(0..).filter(|(_, bit)| victims >> bit & 1 == 1);
    let is_harmless =
        |name: &&String| victims().all(|(group, _)| !group.attributes.contains_key(*name));
    weapon.damage.keys().find(is_harmless).map_or(Ok(()), |name| {
        let cause = format!("no group that the weapon can hit has the attribute `{name}`");
        Err(Diagnostic { in_key: true, ..Diagnostic::new(cause) }.at(&**name).at("damage"))
    })
}
