//! The scene's attributes: their names, their values at the start, and the limits that follow them.

use super::spawning::Listings;
use crate::scene::custom::Attributes as Values;
use crate::scene::reading::{Diagnostic, Rule, Within};
use crate::scene::{AttributeStart, BehaviourKind, FromAttribute, Group, Scene, Spread, States};

const MAX_NAME: usize = 64;
/// Output tables and spawn files have columns of these names.
const COLUMNS: [&str; 15] = [
    "step",
    "id",
    "group",
    "x",
    "y",
    "z",
    "vx",
    "vy",
    "vz",
    "orientation",
    "rotation",
    "goal_x",
    "goal_y",
    "goal_z",
    "state",
];

#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    /// In alphabetical order, which is that of an agent's memory.
    pub names: Vec<String>,
    /// For each attribute, the least and the most that any agent of its groups can start with.
    pub start_ranges: Vec<[f32; 2]>,
}

impl Attributes {
    /// Also gives each limit that comes from an attribute the range that it starts in, by which
    /// searches and formations are planned.
    pub(super) fn new(scene: &mut Scene, listings: &Listings) -> Result<Self, Diagnostic> {
        let mut all = Self { names: scene.attribute_names(), start_ranges: Vec::new() };
        all.start_ranges = vec![[f32::MAX, f32::MIN]; all.names.len()];
        let mut seen = Vec::new();
        for (index, group) in scene.group.iter_mut().enumerate() {
            let has_source = scene.source.iter().any(|source| source.group == group.name);
            for (name, start) in &group.attributes {
                seen.extend((!seen.contains(name)).then(|| name.clone()));
                let is_listed = listings.attribute(index, name).is_some();
                let checked = check_name(name, seen.len())
                    .and_then(|()| check_start(&start.0, is_listed, has_source));
                checked.within(&**name).within("attributes").within(index)?;
            }
            let range_of = |group: &Group, name: &str| {
                start_range(group, listings.attribute(index, name), name)
            };
            for (name, [least, most]) in all.names.iter().zip(&mut all.start_ranges) {
                if let Some([low, high]) = range_of(group, name) {
                    (*least, *most) = (least.min(low), most.max(high));
                }
            }
            let limit = |from: &Option<FromAttribute>, least: f32| {
                let from = from.as_ref()?;
                // A wrong name or number is reported when the group is bound.
                let range = range_of(group, &from.attribute).unwrap_or_default();
                Some(Spread::from(
                    range.map(|end| (end * from.scale).max(least).min(Rule::LARGEST)),
                ))
            };
            let [speed, acceleration, force, rotation, angular] = [
                &group.max_speed_from,
                &group.max_acceleration_from,
                &group.max_force_from,
                &group.max_rotation_from,
                &group.max_angular_acceleration_from,
            ]
            .map(|from| limit(from, 0.0));
            group.mass = limit(&group.mass_from, Rule::Positive.range().0).unwrap_or(group.mass);
            group.max_speed = speed.unwrap_or(group.max_speed);
            group.max_acceleration = acceleration.or(group.max_acceleration);
            group.max_force = force.or(group.max_force);
            group.max_rotation = rotation.unwrap_or(group.max_rotation);
            group.max_angular_acceleration = angular.unwrap_or(group.max_angular_acceleration);
        }
        Ok(all)
    }

    pub fn index_of(&self, name: &str) -> Result<usize, Diagnostic> {
        let index = self.names.iter().position(|known| known == name);
        index.ok_or_else(|| Diagnostic::unknown("attribute", name, &self.names))
    }
}

/// A name becomes a field in the WGSL of custom behaviours, and the head of a column. `count` is how
/// many names the scene has with it.
fn check_name(name: &str, count: usize) -> Result<(), Diagnostic> {
    let cause = if count > Values::MAX {
        format!("a scene has at most {} attributes", Values::MAX)
    } else {
        let why = match super::custom::check_identifier(name) {
            Err(why) => why.to_owned(),
            Ok(()) if name.len() > MAX_NAME => format!("a name has at most {MAX_NAME} characters"),
            Ok(()) if COLUMNS.contains(&&*name.to_lowercase()) => {
                "tables of agents have a column of that name".into()
            }
            Ok(()) => return Ok(()),
        };
        format!("an attribute cannot be named {name:.80?}: {why}")
    };
    Err(Diagnostic { in_key: true, ..Diagnostic::new(cause) })
}

fn check_start(
    start: &AttributeStart,
    is_listed: bool,
    has_source: bool,
) -> Result<(), Diagnostic> {
    let diagnostic = match start {
        AttributeStart::Column(_) if !is_listed => {
            Diagnostic::new("the group's `spawn` is no CSV file, so it has no columns")
        }
        AttributeStart::Column(_) if has_source => {
            Diagnostic::new("the agents of the group's source have no row in the file")
                .help("give a number or a range; a column with the attribute's name overrides it")
        }
        _ => return Ok(()),
    };
    Err(diagnostic.at("column"))
}

/// `None` if the group lacks the attribute. `column` has NaN for the rows that leave it blank.
fn start_range(group: &Group, column: Option<&[f32]>, name: &str) -> Option<[f32; 2]> {
    let drawn = match group.attributes.get(name)?.0 {
        AttributeStart::Drawn(spread) => [spread.min, spread.max],
        AttributeStart::Column(_) => [f32::NAN; 2],
    };
    let starts = group.agents.as_deref().unwrap_or_default();
    let listed = starts.iter().filter_map(|start| start.attributes.get(name));
    let values = listed.chain(column.unwrap_or_default().iter().take(starts.len()));
    let range = values.fold(drawn, |[least, most], &value| [least.min(value), most.max(value)]);
    Some(range.map(|end| if end.is_nan() { 0.0 } else { end }))
}

impl Group {
    /// The state machine whose state is reported: the first in its behaviours.
    pub(crate) fn first_states(&self) -> Option<&States> {
        self.steer.iter().flat_map(|behaviour| behaviour.tree()).find_map(|node| match &node.kind {
            BehaviourKind::States(states) => Some(states),
            _ => None,
        })
    }
}
