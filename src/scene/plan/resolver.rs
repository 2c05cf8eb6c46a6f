//! What a part of a scene may ask about the rest while it is checked.

use super::Targets;
use super::Terrain;
use super::guides::Guides;
use crate::scene::Scene;
use crate::scene::custom::Definition;
use crate::scene::reading::{Argument, Fault, Within};
use std::{collections::BTreeMap, sync::Arc};

/// Tables within tables. A combinator takes two levels, so behaviours nest about 20 deep.
const MAX_DEPTH: u32 = 44;
const MAX_SLOTS: u32 = 64;
/// Each is compiled into the shader that steers.
const MAX_PARTS: usize = 1024;

/// Four numbers that each agent keeps from step to step; zero at first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Slot(pub u32);

impl Slot {
    /// In a volume the first slot holds the agent's up direction.
    pub const UP: Self = Self(0);
    /// In a plane with platforms or jumps it holds the agent's height.
    pub const HEIGHT: Self = Self(0);

    pub fn argument(&self) -> Argument {
        Argument::Whole(self.0)
    }
}

pub(crate) struct Resolver {
    pub volume: bool,
    pub targets: Targets,
    pub terrain: Terrain,
    /// Whether the present group is in a formation.
    pub has_slots: bool,
    own_groups: usize,
    pub arrivals: bool,
    pub route_requests: Vec<super::routes::Request>,
    pub events_a_step: u32,
    /// Whether the present group's motor is kinematic.
    pub kinematic: bool,
    /// The least turning radius of that motor, if it has one.
    pub turning_radius: Option<f32>,
    /// Empty until the parts of the scene other than its groups have been checked.
    pub guides: Guides,
    pub custom_behaviours: BTreeMap<String, Arc<Definition>>,
    group_names: Vec<String>,
    group: usize,
    depth: u32,
    parts: usize,
    /// Groups reuse each other's slots, since an agent is in only one.
    next_slot: u32,
    shared_slots: u32,
    most_slots: u32,
}

impl Resolver {
    pub fn new(scene: &Scene, counts: &[u32]) -> Self {
        let volume = scene.world.is_volume();
        let shared_slots =
            u32::from(volume || Terrain::is_in(scene)) + u32::from(!scene.formation.is_empty());
        Self {
            volume,
            terrain: Terrain::default(),
            has_slots: false,
            own_groups: scene.group.iter().filter(|group| !group.is_anchors).count(),
            arrivals: false,
            route_requests: Vec::new(),
            events_a_step: 0,
            targets: Targets::new(scene, counts),
            kinematic: false,
            turning_radius: None,
            group_names: scene.group.iter().map(|group| group.name.clone()).collect(),
            guides: Guides::default(),
            custom_behaviours: BTreeMap::new(),
            group: 0,
            depth: 0,
            parts: 0,
            next_slot: shared_slots,
            shared_slots,
            most_slots: shared_slots,
        }
    }

    pub fn enter_group(&mut self, index: usize) {
        self.group = index;
        self.next_slot = self.shared_slots;
    }

    pub fn nested(
        &mut self,
        resolve: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault::new("behaviours are nested more than 20 deep"));
        }
        self.depth += 1;
        resolve(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Counts behaviours, states, transitions and the parts of pipelines.
    pub fn count_parts(&mut self, parts: usize) -> Result<(), Fault> {
        self.parts += parts;
        if self.parts > MAX_PARTS {
            return Err(Fault::new(format!("a scene has at most {MAX_PARTS} behaviours"))
                .help("each state, transition and part of a pipeline counts as one"));
        }
        Ok(())
    }

    pub fn reserve_slot(&mut self) -> Result<Slot, Fault> {
        if self.next_slot == MAX_SLOTS {
            let cause = format!("a group has at most {MAX_SLOTS} behaviours that keep a memory");
            return Err(Fault::new(cause));
        }
        self.next_slot += 1;
        self.most_slots = self.most_slots.max(self.next_slot);
        Ok(Slot(self.next_slot - 1))
    }

    /// For a behaviour that calls `bound_for`.
    pub fn expect_arrivals(&mut self) {
        self.arrivals = true;
    }

    /// For anything that can raise up to `count` events for an agent in one step.
    pub fn raise_events(&mut self, count: u32) {
        self.events_a_step += count;
    }

    pub fn memory_slots(&self) -> u32 {
        self.most_slots
    }

    pub fn group_index(&self, name: &str) -> Result<usize, Fault> {
        (self.group_names.iter().position(|known| known == name))
            .ok_or_else(|| Fault::unknown("group", name, &self.group_names))
    }

    pub fn own_group(&self) -> u64 {
        1 << self.group
    }

    /// All but the anchors of formations.
    pub fn every_group(&self) -> u64 {
        u64::MAX >> (64 - self.own_groups.max(1))
    }

    /// The bits of the groups that a `groups` key names.
    pub fn group_mask(&self, names: &Option<Vec<String>>, default: u64) -> Result<u64, Fault> {
        let Some(names) = names else { return Ok(default) };
        if names.is_empty() {
            return Err(Fault::new("`groups` is empty, so nobody would be seen").at("groups"));
        }
        names.iter().enumerate().try_fold(0, |mask, (index, name)| {
            Ok(mask | 1 << self.group_index(name).within(index).within("groups")?)
        })
    }
}
