//! What a behaviour aims at.

use super::Vector;
use super::plan::Resolver;
use super::reading::{Argument, Fault, Rule, Value};

/// What a behaviour aims at.
#[derive(Clone, Debug)]
pub struct Target(pub(crate) Aim);

#[derive(Clone, Debug)]
pub(crate) enum Aim {
    Point(Vector),
}

impl Target {
    /// A fixed point.
    pub fn point(point: impl Into<Vector>) -> Self {
        Self(Aim::Point(point.into()))
    }
}

impl Value for Target {
    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
        Vector::read(value, rule).map(Self::point)
    }

    fn resolve(&mut self, _: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
        let Aim::Point(point) = &mut self.0;
        point.resolve(Rule::Place, resolver)
    }

    fn scale(&mut self, _: Rule, factor: f32) {
        let Aim::Point(point) = &mut self.0;
        point.scale(Rule::Place, factor);
    }

    fn argument(&self) -> Argument {
        let Aim::Point(point) = &self.0;
        let arguments = vec![point.argument()];
        Argument::Lookup { file: "targets/point", function: "point_target", arguments }
    }
}
