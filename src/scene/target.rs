//! What a behaviour aims at.

use super::Vector;
use super::plan::Resolver;
use super::reading::{
    Argument, Definitions, Entry, Fault, Json, Rule, Value, Within, refuse_unknown_keys, schema,
};

/// What a behaviour aims at. Where there is nothing to aim at, the behaviour gives nothing.
#[derive(Clone, Debug)]
pub struct Target {
    pub(crate) aim: Aim,
    /// What resolving found: the index of a group, a marker or a tracked agent.
    pub(crate) index: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Aim {
    Point(Vector),
    Agent(u32),
    Nearest(String),
    Center(String),
    Marker(String),
    Goal,
    Slot,
}

impl Target {
    /// A fixed point.
    pub fn point(point: impl Into<Vector>) -> Self {
        Self::new(Aim::Point(point.into()))
    }

    /// The agent with this id. To that agent itself it is nothing.
    pub fn agent(id: u32) -> Self {
        Self::new(Aim::Agent(id))
    }

    /// The nearest other member of a group.
    pub fn group(name: impl Into<String>) -> Self {
        Self::new(Aim::Nearest(name.into()))
    }

    /// The mean position and velocity of a group.
    pub fn center_of(name: impl Into<String>) -> Self {
        Self::new(Aim::Center(name.into()))
    }

    /// A point that the program or the mouse moves.
    pub fn marker(name: impl Into<String>) -> Self {
        Self::new(Aim::Marker(name.into()))
    }

    /// The agent's own goal.
    pub fn goal() -> Self {
        Self::new(Aim::Goal)
    }

    /// The agent's slot in its formation.
    pub fn slot() -> Self {
        Self::new(Aim::Slot)
    }

    fn new(aim: Aim) -> Self {
        Self { aim, index: 0 }
    }

    fn read_table(table: &toml::Table) -> Result<Self, Fault> {
        refuse_unknown_keys(table, &["agent", "group", "center_of", "marker"])?;
        let (Some((key, value)), 1) = (table.iter().next(), table.len()) else {
            return Err(Fault::new(
                "a target has one of `agent`, `group`, `center_of` and `marker`",
            ));
        };
        let name = || String::read(value, Rule::Any);
        let target = match key.as_str() {
            "agent" => u32::read(value, Rule::Any).map(Self::agent),
            "group" => name().map(Self::group),
            "center_of" => name().map(Self::center_of),
            _ => name().map(Self::marker),
        };
        target.within(key.as_str())
    }
}

impl Value for Target {
    fn schema(_: Rule, definitions: &mut Definitions) -> Json {
        if !definitions.contains_key("Target") {
            let named = |key, doc| Entry::new::<String>(key, doc, Rule::Any, None);
            let keys = vec![
                Entry::new::<u32>("agent", "The agent with this id.", Rule::Any, None),
                named("group", "The nearest other member of this group."),
                named("center_of", "The mean position and velocity of this group."),
                named("marker", "A point that the program or the mouse moves."),
            ];
            let words = [("goal", "The agent's own goal."), ("slot", "Its slot in a formation.")];
            let kinds = vec![
                Vector::schema(Rule::Place, definitions),
                schema::words(&words),
                schema::one_key_of(keys, definitions),
            ];
            definitions.insert("Target".into(), schema::any_of(kinds));
        }
        schema::object([("$ref", "#/definitions/Target".into())])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        match value {
            toml::Value::Array(_) => Vector::read(value, rule).map(Self::point),
            toml::Value::Table(table) => Self::read_table(table),
            toml::Value::String(word) if word == "goal" => Ok(Self::goal()),
            toml::Value::String(word) if word == "slot" => Ok(Self::slot()),
            toml::Value::String(word) => Err(Fault::unknown("target", word, &["goal", "slot"])),
            _ => Err(Fault::expected(
                "a point, \"goal\", \"slot\" or a table such as { group = \"a\" }",
                value,
            )),
        }
    }

    fn resolve(&mut self, rule: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
        match &mut self.aim {
            Aim::Point(point) => {
                point.resolve(if rule == Rule::Aloft { rule } else { Rule::Place }, resolver)?;
                resolver.targets.add_point(point.get());
            }
            Aim::Agent(id) => self.index = resolver.targets.track(*id).within("agent")?,
            Aim::Nearest(name) => {
                self.index = resolver.group_index(name).within("group")? as u32;
                resolver.targets.search(self.index);
            }
            Aim::Center(name) => {
                self.index = resolver.group_index(name).within("center_of")? as u32;
                resolver.targets.groups[self.index as usize].surveyed = true;
            }
            Aim::Marker(name) => self.index = resolver.targets.marker(name).within("marker")?,
            Aim::Slot if resolver.has_slots => {}
            Aim::Slot => {
                let help = "name it in the `members` of a [[formation]]";
                return Err(
                    Fault::new("the group is in no formation, so it has no slots").help(help)
                );
            }
            Aim::Goal => resolver.targets.goals = true,
        }
        Ok(())
    }

    fn scale(&mut self, _: Rule, factor: f32) {
        if let Aim::Point(point) = &mut self.aim {
            point.scale(Rule::Place, factor);
        }
    }

    fn argument(&self) -> Argument {
        let index = vec![Argument::Whole(self.index)];
        let (file, function, arguments) = match &self.aim {
            Aim::Point(point) => ("targets/point", "point_target", vec![point.argument()]),
            Aim::Agent(_) => ("targets/landmark", "agent_target", index),
            Aim::Nearest(_) => ("targets/nearest", "nearest_target", index),
            Aim::Center(_) => ("targets/landmark", "center_target", index),
            Aim::Marker(_) => ("targets/marker", "marker_target", index),
            Aim::Slot => ("targets/slot", "slot_target", Vec::new()),
            Aim::Goal => ("targets/goal", "goal_target", Vec::new()),
        };
        Argument::Lookup { file, function, arguments }
    }
}
