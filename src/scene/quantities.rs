//! Vectors, ranges and colours.

use super::binding::Binder;
use super::reading::{
    Argument, Definitions, Diagnostic, Entry, Form, Json, Rule, Style, Value, Within, read_key,
    refuse_unknown_keys, schema,
};
use crate::random::{NORMAL_CUTOFF, normal_share, unit_interval};
use glam::Vec3;

/// A point or a direction. Two numbers give z = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector(pub [f32; 3]);

impl Vector {
    pub(crate) fn get(self) -> Vec3 {
        self.0.into()
    }
}

impl From<[f32; 2]> for Vector {
    fn from([x, y]: [f32; 2]) -> Self {
        Self([x, y, 0.0])
    }
}

impl From<[f32; 3]> for Vector {
    fn from(numbers: [f32; 3]) -> Self {
        Self(numbers)
    }
}

impl Value for Vector {
    const SHOWS_DEFAULT: bool = true;

    fn write(&self, style: Style) -> toml::Value {
        // −0 is kept, since it shows in the bytes of a snapshot.
        let axes = if self.0[2].to_bits() == 0 && style == Style::Brief { 2 } else { 3 };
        self.0[..axes].to_vec().write(style)
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::list_of(f32::schema(rule, definitions), 2, 3)
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        let expected = || Diagnostic::expected("two or three numbers, such as [1, 2]", value);
        value.as_array().ok_or_else(expected)?;
        match Vec::<f32>::read(value, rule)?[..] {
            [x, y] => Ok([x, y].into()),
            [x, y, z] => Ok([x, y, z].into()),
            _ => Err(expected()),
        }
    }

    fn resolve(&mut self, rule: Rule, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        (0..3).try_for_each(|axis| rule.check(self.0[axis]).within(axis))?;
        if self.0[2] != 0.0 && !binder.is_volume() && rule != Rule::ElevatedPlace {
            let diagnostic =
                Diagnostic::new(format!("z is {}, but the world is a plane", self.0[2]));
            return Err(diagnostic.help("give `world.size` three numbers for a volume").at(2));
        }
        Ok(())
    }

    fn stretch(&mut self, rule: Rule, factor: f32) {
        self.0.iter_mut().for_each(|number| number.stretch(rule, factor));
    }

    fn argument(&self) -> Argument {
        Argument::Vector(self.get())
    }
}

/// A number for each agent, drawn evenly from a range or from a normal distribution: `2`,
/// `[1.5, 2.5]` or `{ mean = 2, deviation = 0.2 }` in a file, and `2.0.into()`, `[1.5, 2.5].into()`
/// or [`Spread::normal`] in Rust.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The least that an agent gets.
    pub min: f32,
    /// The most.
    pub max: f32,
    /// The mean and the deviation of a normal distribution.
    normal: Option<[f32; 2]>,
}

impl Spread {
    /// A normal distribution, cut off at three deviations and at what the key allows.
    pub fn normal(mean: f32, deviation: f32) -> Self {
        let reach = NORMAL_CUTOFF * deviation;
        Self { min: mean - reach, max: mean + reach, normal: Some([mean, deviation]) }
    }

    /// The least value and the width of the range that draws come from, before it is cut to what
    /// the key allows.
    pub(crate) fn range(self) -> [f32; 2] {
        let Self { min, max, .. } =
            self.normal.map_or(self, |[mean, deviation]| Self::normal(mean, deviation));
        [min, max - min]
    }

    pub(crate) fn is_normal(self) -> bool {
        self.normal.is_some()
    }

    /// The value for some random bits.
    pub(crate) fn draw(self, bits: u32) -> f32 {
        let [least, width] = self.range();
        match self.normal {
            Some(_) => (least + width * normal_share(bits)).max(self.min).min(self.max),
            None => least + width * unit_interval(bits),
        }
    }
}

impl From<f32> for Spread {
    fn from(number: f32) -> Self {
        [number; 2].into()
    }
}

impl From<[f32; 2]> for Spread {
    fn from([min, max]: [f32; 2]) -> Self {
        Self { min, max, normal: None }
    }
}

impl Value for Spread {
    const SHOWS_DEFAULT: bool = true;

    fn write(&self, style: Style) -> toml::Value {
        if let Some([mean, deviation]) = self.normal {
            return schema::object([
                ("mean", mean.write(style)),
                ("deviation", deviation.write(style)),
            ]);
        }
        match self.min == self.max && style == Style::Brief {
            true => self.min.write(style),
            false => vec![self.min, self.max].write(style),
        }
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        let number = f32::schema(rule, definitions);
        let entries = vec![
            Entry::new::<f32>("mean", "The middle of the distribution.", rule, None),
            Entry::new::<f32>("deviation", "Its standard deviation.", deviation_rule(rule), None),
        ];
        let normal = Form { doc: "A normal distribution.", entries, ..Form::default() };
        let normal = normal.schema(&[], None, definitions);
        schema::any_of(vec![number.clone(), schema::list_of(number, 2, 2), normal])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        if let Some(table) = value.as_table() {
            if table.contains_key("attribute") {
                let diagnostic = Diagnostic::new("this cannot come from an attribute");
                return Err(
                    diagnostic.help("limits of motion, `weight` and the `seconds` of `after` can")
                );
            }
            refuse_unknown_keys(table, &["mean", "deviation"])?;
            let number = |key| read_key(table, key, rule, None);
            return Ok(Self::normal(number("mean")?, number("deviation")?));
        }
        if !value.is_array() {
            return f32::read(value, rule).map(Self::from);
        }
        match Vec::<f32>::read(value, rule)?[..] {
            [min, max] => Ok([min, max].into()),
            _ => Err(Diagnostic::expected("a number, or a range such as [1, 2]", value)),
        }
    }

    fn resolve(&mut self, rule: Rule, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        if let Some([mean, deviation]) = self.normal {
            rule.check(mean).within("mean")?;
            deviation_rule(rule).check(deviation).within("deviation")?;
            let ((low, high), whole) = (rule.range(), Self::normal(mean, deviation));
            (self.min, self.max) = (whole.min.max(low), whole.max.min(high));
        }
        rule.check(self.min).within(0)?;
        rule.check(self.max).within(1)?;
        if self.min > self.max {
            return Err(Diagnostic::new("a range goes from its smaller number to its larger"));
        }
        Ok(())
    }
}

fn deviation_rule(of_the_mean: Rule) -> Rule {
    if of_the_mean.is_angle() { Rule::AngleSize } else { Rule::NotNegative }
}

/// Red, green and blue in sRGB, from 0 to 1: `"#ff8800"` or `[1, 0.5, 0]` in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Color(pub [f32; 3]);

impl From<[f32; 3]> for Color {
    fn from(channels: [f32; 3]) -> Self {
        Self(channels)
    }
}

impl Color {
    pub(crate) fn from_hex(hex: u32) -> Self {
        Self([16, 8, 0].map(|shift| ((hex >> shift) & 255) as f32 / 255.0))
    }
}

impl Value for Color {
    fn write(&self, style: Style) -> toml::Value {
        let hex = self
            .0
            .iter()
            .fold(0, |hex, channel| hex << 8 | u32::from((channel * 255.0).round() as u8));
        match Self::from_hex(hex) == *self && style == Style::Brief {
            true => format!("#{hex:06x}").into(),
            false => self.0.to_vec().write(style),
        }
    }

    fn schema(_: Rule, definitions: &mut Definitions) -> Json {
        let channels = schema::list_of(f32::schema(Rule::Between(0.0, 1.0), definitions), 3, 3);
        schema::any_of(vec![schema::text_like("^#([0-9a-fA-F]{3}){1,2}$"), channels])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        let expected =
            || Diagnostic::expected("a colour such as \"#ff8800\" or [1, 0.5, 0]", value);
        if value.is_array() {
            return Vec::read(value, rule)?.try_into().map(Self).map_err(|_| expected());
        }
        let digits = value.as_str().and_then(|text| text.strip_prefix('#')).ok_or_else(expected)?;
        let digits: String = match digits.len() {
            3 => digits.chars().flat_map(|digit| [digit; 2]).collect(),
            6 => digits.to_owned(),
            _ => return Err(expected()),
        };
        u32::from_str_radix(&digits, 16).map(Self::from_hex).map_err(|_| expected())
    }

    fn resolve(&mut self, _: Rule, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        (0..3)
            .try_for_each(|channel| Rule::Between(0.0, 1.0).check(self.0[channel]).within(channel))
    }
}
