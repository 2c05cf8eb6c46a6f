//! What every part of a scene can do, and how the plain types do it.

use super::{Definitions, Fault, Json, Within, schema};
use crate::scene::plan::Resolver;
use glam::Vec3;
use std::{collections::BTreeMap, f32::consts::TAU};

/// What a key means, which decides how it is spelt, checked and scaled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rule {
    Any,
    Positive,
    NotNegative,
    Between(f32, f32),
    /// Radians, or degrees as text.
    Angle,
    /// An angle, or an angle per second, that is not negative.
    AngleSize,
    /// An angle from nothing to a full turn.
    Arc,
    /// A position, which moves when the scene is scaled.
    Place,
    /// A target whose point may lie above or below a plane.
    Aloft,
    /// A length that grows when the scene is scaled.
    Extent,
}

impl Rule {
    /// Squares and quotients of numbers within this stay finite in `f32`.
    pub const LARGEST: f32 = 1e9;

    fn is_angle(self) -> bool {
        matches!(self, Self::Angle | Self::AngleSize | Self::Arc)
    }

    fn range(self) -> (f32, f32) {
        match self {
            Self::Any | Self::Angle | Self::Place | Self::Aloft => (-Self::LARGEST, Self::LARGEST),
            Self::Positive => (1e-6, Self::LARGEST),
            Self::NotNegative | Self::AngleSize | Self::Extent => (0.0, Self::LARGEST),
            Self::Between(low, high) => (low, high),
            Self::Arc => (0.0, TAU + 1e-3),
        }
    }

    pub fn check(self, number: f32) -> Result<(), Fault> {
        let (low, high) = self.range();
        let cause = match self {
            _ if (low..=high).contains(&number) => return Ok(()),
            _ if !number.is_finite() => "must be a finite number".to_owned(),
            Self::Arc => {
                let fault = Fault::new(format!("must be from 0 to a full turn, not {number}"));
                return Err(fault.help("numbers are radians; write degrees as \"90deg\""));
            }
            _ if number > high => format!("must be at most {high}"),
            _ if low == 0.0 => "must be zero or more (not negative)".to_owned(),
            _ if low > 0.0 && number <= 0.0 => "must be positive".to_owned(),
            _ => format!("must be at least {low}"),
        };
        Err(Fault::new(format!("the value {cause}, but is {number}")))
    }
}

/// How a value reaches a shader. Numbers go through a buffer; the rest is compiled in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument {
    Absent,
    Number(f32),
    Vector(Vec3),
    Whole(u32),
    /// A whole number that is not compiled in.
    Count(u32),
    Flag(bool),
    /// Fields of a WGSL struct, by name.
    Record(Vec<(&'static str, Argument)>),
    /// The result of a WGSL function of the agent, with the shader file that has it.
    Lookup {
        file: &'static str,
        function: &'static str,
        arguments: Vec<Argument>,
    },
}

pub(crate) trait Value: Sized {
    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault>;

    /// The JSON Schema of what `read` and `resolve` accept, as far as it depends on nothing else.
    fn schema(rule: Rule, definitions: &mut Definitions) -> Json;

    /// The value as a file has it, if it is simple enough to show as a default.
    fn plain(&self) -> Option<Json> {
        None
    }

    /// Checks the value, and binds the names in it.
    fn resolve(&mut self, _rule: Rule, _resolver: &mut Resolver) -> Result<(), Fault> {
        Ok(())
    }

    /// Stretches places and extents by `factor`.
    fn scale(&mut self, _rule: Rule, _factor: f32) {}

    fn argument(&self) -> Argument {
        Argument::Absent
    }

    /// What a shader gets when an optional value is left out.
    fn absent() -> Argument {
        Argument::Absent
    }
}

impl Value for f32 {
    fn schema(rule: Rule, _: &mut Definitions) -> Json {
        let (low, high) = rule.range();
        let number = schema::ranged("number", schema::decimal(low), schema::decimal(high));
        let degrees = r"^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*(deg|°)\s*$";
        if rule.is_angle() {
            schema::any_of(vec![number, schema::text_like(degrees)])
        } else {
            number
        }
    }

    fn plain(&self) -> Option<Json> {
        Some(schema::decimal(*self))
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        let degrees = |text: &str| {
            let number = text.trim().strip_suffix("deg").or(text.trim().strip_suffix('°'))?;
            number.trim().parse::<f64>().ok()
        };
        match value {
            toml::Value::Integer(whole) => Ok(*whole as f32),
            toml::Value::Float(number) => Ok(*number as f32),
            _ if rule.is_angle() => (value.as_str().and_then(degrees))
                .map(|degrees| degrees.to_radians() as f32)
                .ok_or_else(|| Fault::expected("radians, or degrees such as \"90deg\"", value)),
            _ => Err(Fault::expected("a number", value)),
        }
    }

    fn resolve(&mut self, rule: Rule, _: &mut Resolver) -> Result<(), Fault> {
        rule.check(*self)
    }

    fn scale(&mut self, rule: Rule, factor: f32) {
        if matches!(rule, Rule::Place | Rule::Extent) {
            *self *= factor;
        }
    }

    fn argument(&self) -> Argument {
        Argument::Number(*self)
    }

    fn absent() -> Argument {
        Argument::Number(-2.0 * Rule::LARGEST)
    }
}

impl Value for u64 {
    fn schema(_: Rule, _: &mut Definitions) -> Json {
        schema::object([("type", "integer".into()), ("minimum", 0.into())])
    }

    fn plain(&self) -> Option<Json> {
        i64::try_from(*self).ok().map(Json::from)
    }

    fn read(value: &toml::Value, _: Rule) -> Result<Self, Fault> {
        let whole = match *value {
            toml::Value::Integer(whole) => whole,
            toml::Value::Float(number) if number.fract() == 0.0 => number as i64,
            _ => return Err(Fault::expected("a whole number", value)),
        };
        whole.try_into().map_err(|_| Fault::expected("a whole number that is not negative", value))
    }
}

impl Value for u32 {
    fn schema(rule: Rule, _: &mut Definitions) -> Json {
        let (low, high) = if rule == Rule::Any { (0.0, f32::MAX) } else { rule.range() };
        schema::ranged("integer", (low.ceil() as u32).into(), (high as u32).into())
    }

    fn plain(&self) -> Option<Json> {
        Some((*self).into())
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        let too_large = |_| Fault::expected(&format!("at most {}", u32::MAX), value);
        u64::read(value, rule)?.try_into().map_err(too_large)
    }

    fn resolve(&mut self, rule: Rule, _: &mut Resolver) -> Result<(), Fault> {
        if rule == Rule::Any { Ok(()) } else { rule.check(*self as f32) }
    }

    fn argument(&self) -> Argument {
        Argument::Whole(*self)
    }
}

impl Value for bool {
    fn schema(_: Rule, _: &mut Definitions) -> Json {
        schema::of_type("boolean")
    }

    fn plain(&self) -> Option<Json> {
        Some((*self).into())
    }

    fn read(value: &toml::Value, _: Rule) -> Result<Self, Fault> {
        value.as_bool().ok_or_else(|| Fault::expected("true or false", value))
    }

    fn argument(&self) -> Argument {
        Argument::Flag(*self)
    }
}

impl Value for String {
    fn schema(_: Rule, _: &mut Definitions) -> Json {
        schema::of_type("string")
    }

    fn read(value: &toml::Value, _: Rule) -> Result<Self, Fault> {
        value.as_str().map(str::to_owned).ok_or_else(|| Fault::expected("text in quotes", value))
    }
}

impl<T: Value> Value for Option<T> {
    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        T::schema(rule, definitions)
    }

    fn plain(&self) -> Option<Json> {
        self.as_ref()?.plain()
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        T::read(value, rule).map(Some)
    }

    fn resolve(&mut self, rule: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
        self.as_mut().map_or(Ok(()), |value| value.resolve(rule, resolver))
    }

    fn scale(&mut self, rule: Rule, factor: f32) {
        self.iter_mut().for_each(|value| value.scale(rule, factor));
    }

    fn argument(&self) -> Argument {
        self.as_ref().map_or_else(T::absent, T::argument)
    }
}

impl<T: Value> Value for Vec<T> {
    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::object([("type", "array".into()), ("items", T::schema(rule, definitions))])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        let items = value.as_array().ok_or_else(|| match value {
            toml::Value::Table(_) => Fault::expected("a list", value)
                .help("put it in [ ], or write its header with double brackets"),
            _ => Fault::expected("a list", value),
        })?;
        items.iter().enumerate().map(|(index, item)| T::read(item, rule).within(index)).collect()
    }

    fn resolve(&mut self, rule: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
        (self.iter_mut().enumerate())
            .try_for_each(|(index, item)| item.resolve(rule, resolver).within(index))
    }

    fn scale(&mut self, rule: Rule, factor: f32) {
        self.iter_mut().for_each(|item| item.scale(rule, factor));
    }
}

impl<T: Value> Value for BTreeMap<String, T> {
    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::object([
            ("type", "object".into()),
            ("additionalProperties", T::schema(rule, definitions)),
        ])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        (as_table(value)?.iter())
            .map(|(name, item)| Ok((name.clone(), T::read(item, rule).within(name.as_str())?)))
            .collect()
    }

    fn resolve(&mut self, rule: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
        self.iter_mut().try_for_each(|(name, item)| item.resolve(rule, resolver).within(&**name))
    }

    fn scale(&mut self, rule: Rule, factor: f32) {
        self.values_mut().for_each(|item| item.scale(rule, factor));
    }
}

pub(crate) fn as_table(value: &toml::Value) -> Result<&toml::Table, Fault> {
    value.as_table().ok_or_else(|| Fault::expected("a table", value))
}

/// Reads one key of a table; without a default, the key must be there.
pub(crate) fn read_key<T: Value>(
    table: &toml::Table,
    key: &str,
    rule: Rule,
    default: Option<T>,
) -> Result<T, Fault> {
    match table.get(key) {
        Some(value) => T::read(value, rule).within(key),
        None => default.ok_or_else(|| Fault::new(format!("missing key `{key}`"))),
    }
}

pub(crate) fn refuse_unknown_keys(table: &toml::Table, known: &[&str]) -> Result<(), Fault> {
    match table.keys().find(|key| !known.contains(&key.as_str())) {
        Some(key) => Err(Fault { in_key: true, ..Fault::unknown("key", key, known) }.at(&**key)),
        None => Ok(()),
    }
}
