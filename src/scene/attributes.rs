//! Named numbers of each agent, and the keys that depend on them.

use super::binding::Binder;
use super::reading::{
    Argument, Definitions, Diagnostic, Entry, Json, Rule, SecondForm, Style, Value, Within,
    read_key, refuse_unknown_keys, schema, table,
};
use super::{Scene, Spread};
use std::collections::BTreeSet;

/// How an attribute starts: a number, a range or a [`Spread`], made with `into`, or a column.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute(pub(crate) AttributeStart);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AttributeStart {
    Drawn(Spread),
    Column(String),
}

impl Attribute {
    /// From the column of this name in the group's spawn file: `{ column = "age" }` in a file.
    pub fn column(name: impl Into<String>) -> Self {
        Self(AttributeStart::Column(name.into()))
    }
}

impl<T: Into<Spread>> From<T> for Attribute {
    fn from(spread: T) -> Self {
        Self(AttributeStart::Drawn(spread.into()))
    }
}

impl Value for Attribute {
    fn write(&self, style: Style) -> toml::Value {
        match &self.0 {
            AttributeStart::Drawn(spread) => spread.write(style),
            AttributeStart::Column(name) => schema::object([("column", name.write(style))]),
        }
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        let column =
            Entry::new::<String>("column", "A column of the group's spawn file.", rule, None);
        schema::any_of(vec![
            Spread::schema(rule, definitions),
            schema::one_key_of(vec![column], definitions),
        ])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        match value.as_table() {
            Some(table) if table.contains_key("column") => {
                refuse_unknown_keys(table, &["column"])?;
                read_key::<String>(table, "column", rule, None).map(Self::column)
            }
            _ => Spread::read(value, rule).map(Self::from),
        }
    }

    fn resolve(&mut self, rule: Rule, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        match &mut self.0 {
            AttributeStart::Drawn(spread) => spread.resolve(rule, binder),
            AttributeStart::Column(_) => Ok(()),
        }
    }
}

impl Scene {
    /// The attributes of all groups, in alphabetical order. Every agent has a value for each.
    pub fn attribute_names(&self) -> Vec<String> {
        let names =
            BTreeSet::from_iter(self.group.iter().flat_map(|group| group.attributes.keys()));
        names.into_iter().cloned().collect()
    }
}

table! {
    /// A number that each agent takes from one of its attributes. Below zero it counts as zero.
    pub struct FromAttribute(
        /// The attribute's name.
        attribute: String,
    ) {
        /// Multiplies it.
        scale: f32 = 1.0 => NotNegative,
    }
    bound { index: u32 }
    bound by bind
}

impl FromAttribute {
    /// For an agent with these attributes.
    pub(crate) fn value(&self, attributes: &[f32]) -> f32 {
        (attributes[self.index as usize] * self.scale).clamp(0.0, Rule::LARGEST)
    }

    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.index = binder.own_attribute(&self.attribute).within("attribute")?;
        Ok(())
    }
}

impl From<&str> for FromAttribute {
    fn from(attribute: &str) -> Self {
        Self::new(attribute)
    }
}

impl SecondForm for FromAttribute {
    fn is_form_of(value: &toml::Value) -> bool {
        let is_normal = value.get("mean").or(value.get("deviation")).is_some();
        value.is_table() && !is_normal
    }

    fn own_value(_: &toml::Value, is_required: bool) -> Option<toml::Value> {
        is_required.then(|| 0.into())
    }

    fn replacement(&self) -> Option<Argument> {
        Some(Argument::Attribute(self.index, self.scale))
    }
}

table! {
    /// Holds for an agent whose attribute is within bounds.
    pub struct AttributeBounds(
        /// The attribute's name.
        attribute: String,
    ) {
        /// The least.
        at_least: Option<f32> = None,
        /// The most.
        at_most: Option<f32> = None,
    }
    bound { index: u32 }
    bound by bind
}

impl AttributeBounds {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.index = binder.own_attribute(&self.attribute).within("attribute")?;
        check_bounds(self.at_least, self.at_most)
    }
}

/// Refuses a name that is not among those of a group's attributes.
pub(crate) fn require_attribute(own: &[impl AsRef<str>], name: &str) -> Result<(), Diagnostic> {
    if own.iter().any(|known| known.as_ref() == name) {
        return Ok(());
    }
    let unknown = Diagnostic::unknown("attribute", name, own);
    Err(if own.is_empty() { unknown.help("the group has no `attributes`") } else { unknown })
}

pub(super) fn check_bounds(at_least: Option<f32>, at_most: Option<f32>) -> Result<(), Diagnostic> {
    match (at_least, at_most) {
        (None, None) => Err(Diagnostic::new("the condition needs `at_least` or `at_most`")),
        (Some(least), Some(most)) if least > most => {
            Err(Diagnostic::new("`at_most` is below `at_least`").at("at_most"))
        }
        _ => Ok(()),
    }
}

pub(crate) fn is_within_bounds(value: f32, at_least: Option<f32>, at_most: Option<f32>) -> bool {
    at_least.is_none_or(|least| value >= least) && at_most.is_none_or(|most| value <= most)
}

table! {
    /// Colours that show an attribute.
    pub struct AttributeColors(
        /// The attribute's name.
        attribute: String,
    ) {
        /// The value at the dark end; if left out, 0, or the least that an agent starts with if
        /// that is lower.
        low: Option<f32> = None,
        /// The value at the bright end; the most that an agent starts with if left out.
        high: Option<f32> = None,
    }
    bound by bind
}

impl AttributeColors {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.attribute(&self.attribute).map(drop).within("attribute")
    }
}

impl SecondForm for AttributeColors {
    fn is_form_of(value: &toml::Value) -> bool {
        value.is_table()
    }

    fn own_value(_: &toml::Value, _: bool) -> Option<toml::Value> {
        Some("attribute".into())
    }

    fn replacement(&self) -> Option<Argument> {
        Some(Argument::Absent)
    }
}
