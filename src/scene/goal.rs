//! How a group's agents get goals of their own.

use super::plan::Resolver;
use super::reading::{Definitions, Fault, Json, Rule, Value, schema};
use super::{Region, Vector};

/// How a group's agents get goals of their own.
#[derive(Clone, Debug)]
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
    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::any_of(vec![
            Vector::schema(Rule::Place, definitions),
            schema::words(&[("opposite", "Each one's start, mirrored through the middle.")]),
            Region::schema(rule, definitions),
        ])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        match value {
            toml::Value::Table(_) => Region::read(value, rule).map(Self::Within),
            toml::Value::String(word) if word == "opposite" => Ok(Self::Opposite),
            toml::Value::String(word) => Err(Fault::unknown("goal", word, &["opposite"])),
            _ => Vector::read(value, rule).map(Self::Point),
        }
    }

    fn resolve(&mut self, _: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
        match self {
            Self::Point(point) => point.resolve(Rule::Place, resolver),
            Self::Opposite => Ok(()),
            Self::Within(region) => region.resolve(Rule::Any, resolver),
        }
    }

    fn scale(&mut self, _: Rule, factor: f32) {
        match self {
            Self::Point(point) => point.scale(Rule::Place, factor),
            Self::Opposite => {}
            Self::Within(region) => region.scale(Rule::Any, factor),
        }
    }
}
