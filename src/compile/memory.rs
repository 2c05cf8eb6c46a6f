//! The layout of an agent's memory: fields of four numbers that it keeps from step to step.
//!
//! Snapshots store the fields up to `goal` by position, so their order cannot change. The later ones
//! are stored by name, and start as zeros.

use super::formations::DETOUR_COMPONENTS;
use super::terrain::Terrain;
use crate::scene::binding::Component::{self, Real, Whole};
use crate::scene::binding::MemoryField;
use crate::scene::custom::Attributes;
use crate::scene::reading::Diagnostic;
use crate::scene::{Group, Pattern, Scene};
use glam::Vec4;
use std::collections::BTreeMap;

/// The limit on the `front` fields plus those that one group reserves.
const MAX_FIELDS: u32 = 64;

/// Which of the `back` fields binding found a need for.
#[derive(Clone, Copy, Debug)]
pub(super) struct RequiredFields {
    pub arrivals: bool,
    pub goals: bool,
    pub progress: bool,
    pub hits: bool,
}

/// What a field holds. Components that are left out stay zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldContents {
    pub name: &'static str,
    pub components: &'static [Component],
}

/// Declares the fields of all agents of a scene: `Variant "name" [components] if is_needed,`.
/// Those in `front` lie before the fields that a group's behaviours, motor and weapon reserve.
macro_rules! agent_fields {
    (
        front {$($(#[$front_doc:meta])* $front:ident $front_name:literal $front_components:tt if $front_is_needed:expr,)*}
        back {$($(#[$back_doc:meta])* $back:ident $back_name:literal $back_components:tt if $back_is_needed:expr,)*}
    ) => {
        /// Shaders get the constants `HAS_NAME` and `NAME_FIELD` for each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum AgentField {
            $($(#[$front_doc])* $front,)*
            $($(#[$back_doc])* $back,)*
        }

        impl AgentField {
            pub const ALL: &[Self] = &[$(Self::$front,)* $(Self::$back,)*];
            const FRONT: &[(Self, fn(&Scene) -> bool)] = &[$((Self::$front, $front_is_needed)),*];
            const BACK: &[(Self, fn(&Scene, RequiredFields) -> bool)] = &[$((Self::$back, $back_is_needed)),*];

            pub fn name(self) -> &'static str {
                [$($front_name,)* $($back_name,)*][self as usize]
            }

            fn components(self) -> &'static [Component] {
                match self {
                    $(Self::$front => &$front_components,)*
                    $(Self::$back => &$back_components,)*
                }
            }
        }
    };
}

agent_fields! {
    front {
        /// The up direction; and 1 while an angular behaviour, not the velocity, decides the
        /// facing.
        Up "up" [Real("x"), Real("y"), Real("z"), Whole("is_turning")]
            if |scene| scene.world.is_volume(),
        /// In a plane: z, the vertical speed, the z of the ground below, and 1 while in the air.
        Height "height" [Real("z"), Real("climb"), Real("ground"), Whole("is_airborne")]
            if Terrain::is_in,
        /// The agent's state as a formation's member or anchor: see
        /// `shaders/formations/tables.wgsl`.
        Formation "formation" [Whole("slot"), Real("lag"), Real("facing"), Real("waiting")]
            if |scene| !scene.formation.is_empty(),
    }
    back {
        /// The last arrival: see `shaders/shared/arrival.wgsl`.
        Arrival "arrival" [Real("x"), Real("y"), Real("z"), Whole("state")]
            if |_, required| required.arrivals,
        /// The goal; and 1, or 0 for an agent that has none.
        Goal "goal" [Real("x"), Real("y"), Real("z"), Whole("is_set")]
            if |_, required| required.goals,
        /// Whether the agent gets anywhere: see `shaders/shared/progress.wgsl`.
        Progress "progress" [Real("advance"), Real("waiting"), Whole("state")]
            if |_, required| required.progress,
        /// What the agent tells its neighbours in a crowd: see `shaders/crowd/state.wgsl`.
        Claim "claim" [Real("x"), Real("y"), Whole("rank"), Whole("stance")]
            if |scene, _| scene.has_crowds(),
        /// The rest of that.
        Errand "errand" [Real("x"), Real("y"), Whole("own_rank"), Real("report")]
            if |scene, _| scene.has_crowds(),
        /// What it keeps to itself.
        Dodge "dodge" [Real("x"), Real("y"), Real("turn"), Real("held_up")]
            if |scene, _| scene.has_crowds(),
        /// A member's way round what hides its slot.
        Detour "detour" DETOUR_COMPONENTS
            if |scene, _| !scene.formation.is_empty() && scene.has_walls(),
        /// The wish that the agent holds until it steers again.
        Wish "wish" [Real("x"), Real("y"), Real("z"), Real("angular")]
            if |scene, _| holds_steering(scene),
        /// What that wish aims for: see `shaders/shared/steering.wgsl`.
        Intent "intent" [Real("x"), Real("y"), Real("seconds"), Real("response")]
            if |scene, required| holds_steering(scene) && (required.progress || reads_intent(scene)),
        /// Where that wish leads: see `shaders/shared/arrival.wgsl`.
        Destination "destination" [Real("x"), Real("y"), Real("z"), Real("radius")]
            if |scene, required| holds_steering(scene) && required.arrivals,
        /// 1 if a projectile has hit the agent since it last steered.
        Hit "hit" [Whole("is_hit")]
            if |_, required| required.hits,
        /// By what share of its speed the zone that the agent is in makes it faster.
        Zone "zone" [Whole("gain")]
            if |scene, _| !scene.zone.is_empty(),
        /// The jump that it is running up to: see `shaders/shared/run_up.wgsl`.
        RunUp "run_up" [Whole("jump"), Whole("is_running")]
            if |scene, _| scene.routes_take_jumps(),
        /// Where a pedestrian counts people: see `shaders/avoidance/density.wgsl`.
        Strip "strip" [Real("x"), Real("y"), Real("left"), Real("right")]
            if |scene, _| scene.has_pedestrians(),
    }
}

fn holds_steering(scene: &Scene) -> bool {
    scene.group.iter().any(Group::holds_steering)
}

fn reads_intent(scene: &Scene) -> bool {
    scene.group.iter().any(|group| group.motor.handling().intent_field().is_some())
}

/// The formation field of an anchor under overwatch, which has a count in place of its facing.
const OVERWATCH_ANCHOR: &[Component] =
    &[Whole("slot"), Real("lag"), Whole("bounds"), Real("waiting")];

/// The attributes, by their indices.
const ATTRIBUTES: &[Component; Attributes::MAX] = &[
    Real("0"),
    Real("1"),
    Real("2"),
    Real("3"),
    Real("4"),
    Real("5"),
    Real("6"),
    Real("7"),
    Real("8"),
    Real("9"),
    Real("10"),
    Real("11"),
    Real("12"),
    Real("13"),
    Real("14"),
    Real("15"),
];

#[derive(Clone, Debug, Default)]
pub(crate) struct MemoryLayout {
    /// The number of fields that each agent carries.
    pub width: u32,
    common: [Option<MemoryField>; AgentField::ALL.len()],
    front_width: u32,
    /// The attributes fill the last fields, four to each.
    pub attributes: usize,
    /// The fields that each group reserves. Groups reuse the same indices, since an agent is in
    /// only one.
    reserved: BTreeMap<usize, Vec<FieldContents>>,
    /// The groups that hold the anchors of formations under overwatch.
    overwatch_anchors: Vec<usize>,
}

impl MemoryLayout {
    /// Starts with the `front` fields. Binding calls [`Self::reserve`], and then
    /// [`Self::finished`].
    pub(super) fn new(scene: &Scene) -> Self {
        let mut layout = Self::default();
        let needed = AgentField::FRONT.iter().filter(|(_, is_needed)| is_needed(scene));
        needed.for_each(|&(field, _)| layout.append(field));
        Self { front_width: layout.width, ..layout }
    }

    pub(super) fn reserve(
        &mut self,
        group: usize,
        contents: FieldContents,
    ) -> Result<MemoryField, Diagnostic> {
        let reserved = self.reserved.entry(group).or_default();
        let index = self.front_width + reserved.len() as u32;
        if index == MAX_FIELDS {
            let cause = format!("a group has at most {MAX_FIELDS} behaviours that keep a memory");
            return Err(Diagnostic::new(cause));
        }
        reserved.push(contents);
        self.width = self.width.max(index + 1);
        Ok(MemoryField(index))
    }

    pub(super) fn finished(mut self, scene: &Scene, required: RequiredFields) -> Self {
        let needed = AgentField::BACK.iter().filter(|(_, is_needed)| is_needed(scene, required));
        needed.for_each(|&(field, _)| self.append(field));
        self.attributes = scene.attribute_names().len();
        self.width += self.attribute_fields() as u32;
        self.overwatch_anchors = (scene.group.len() - scene.formation.len()..)
            .zip(&scene.formation)
            .filter(|(_, formation)| matches!(formation.pattern, Some(Pattern::Overwatch(_))))
            .map(|(group, _)| group)
            .collect();
        self
    }

    fn append(&mut self, field: AgentField) {
        self.common[field as usize] = Some(MemoryField(self.width));
        self.width += 1;
    }

    /// Where the field is, if this scene has it.
    pub fn find(&self, field: AgentField) -> Option<MemoryField> {
        self.common[field as usize]
    }

    pub fn has(&self, field: AgentField) -> bool {
        self.find(field).is_some()
    }

    pub fn attribute_fields(&self) -> usize {
        self.attributes.div_ceil(4)
    }

    pub fn first_attribute_field(&self) -> usize {
        self.width as usize - self.attribute_fields()
    }

    /// The attributes in an agent's memory.
    pub fn attributes_in<'a>(&self, memory: &'a [Vec4]) -> &'a [f32] {
        &bytemuck::cast_slice(&memory[self.first_attribute_field()..])[..self.attributes]
    }

    pub fn attributes_in_mut<'a>(&self, memory: &'a mut [Vec4]) -> &'a mut [f32] {
        &mut bytemuck::cast_slice_mut(&mut memory[self.first_attribute_field()..])
            [..self.attributes]
    }

    /// The fields that snapshots store by name. Only the attributes follow them.
    pub fn stored_by_name(&self) -> impl Iterator<Item = (AgentField, MemoryField)> {
        let later = &AgentField::ALL[AgentField::Goal as usize + 1..];
        later.iter().filter_map(|&field| Some((field, self.find(field)?)))
    }

    /// How many fields snapshots store by position.
    pub fn width_by_position(&self) -> u32 {
        (self.first_attribute_field() - self.stored_by_name().count()) as u32
    }

    /// What each field of a group's agents holds, in order.
    pub fn contents(&self, group: usize) -> Vec<FieldContents> {
        let mut all = vec![FieldContents { name: "unused", components: &[] }; self.width as usize];
        let reserved = self.reserved.get(&group).map_or(&[][..], Vec::as_slice);
        all[self.front_width as usize..][..reserved.len()].copy_from_slice(reserved);
        for &field in AgentField::ALL {
            let Some(place) = self.find(field) else { continue };
            let components = match field {
                AgentField::Formation if self.overwatch_anchors.contains(&group) => {
                    OVERWATCH_ANCHOR
                }
                _ => field.components(),
            };
            all[place.index()] = FieldContents { name: field.name(), components };
        }
        let of_attributes = &mut all[self.first_attribute_field()..];
        for (field, components) in of_attributes.iter_mut().zip(ATTRIBUTES.chunks(4)) {
            *field = FieldContents { name: "attribute", components };
        }
        all
    }
}

/// For code that runs only in scenes with the field. Panics in any other scene.
impl std::ops::Index<AgentField> for MemoryLayout {
    type Output = MemoryField;

    fn index(&self, field: AgentField) -> &MemoryField {
        let place = self.common[field as usize].as_ref();
        place.unwrap_or_else(|| panic!("the scene's agents have no field `{}`", field.name()))
    }
}
