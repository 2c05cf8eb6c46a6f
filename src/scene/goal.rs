//! How a group's agents get goals of their own.

use super::binding::Binder;
use super::reading::{Definitions, Diagnostic, Json, Rule, Style, Value, schema};
use super::{Region, Vector};

/// How a group's agents get goals of their own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// The same point for all: `[x, y]` in a file.
    Point(Vector),
    /// Each one's start, mirrored through the middle of its spawn region, or of the world if it has
    /// none: `"opposite"` in a file.
    Opposite,
    /// A random point of a region for each.
    Within(Region),
}

impl Value for Goal {
    fn write(&self, style: Style) -> toml::Value {
        match self {
            Self::Point(point) => point.write(style),
            Self::Opposite => "opposite".into(),
            Self::Within(region) => region.write(style),
        }
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::any_of(vec![
            Vector::schema(Rule::Place, definitions),
            schema::words(&[("opposite", "Each one's start, mirrored through the middle.")]),
            Region::schema(rule, definitions),
        ])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        match value {
            toml::Value::Table(_) => Region::read(value, rule).map(Self::Within),
            toml::Value::String(word) if word == "opposite" => Ok(Self::Opposite),
            toml::Value::String(word) => Err(Diagnostic::unknown("goal", word, &["opposite"])),
            _ => Vector::read(value, rule).map(Self::Point),
        }
    }

    fn resolve(&mut self, _: Rule, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        match self {
            Self::Point(point) => point.resolve(Rule::Place, binder),
            Self::Opposite => Ok(()),
            Self::Within(region) => region.resolve(Rule::Any, binder),
        }
    }

    fn stretch(&mut self, _: Rule, factor: f32) {
        match self {
            Self::Point(point) => point.stretch(Rule::Place, factor),
            Self::Opposite => {}
            Self::Within(region) => region.stretch(Rule::Any, factor),
        }
    }
}
