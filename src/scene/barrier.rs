//! An obstacle: a shape, which may be low, or solid only for a time.

use super::binding::Binder;
use super::reading::{
    Definitions, Diagnostic, Form, Json, Rule, Style, Value, Visitor, Within, schema, table,
};
use super::{BoxRegion, Circle, ObstacleShape, Polygon, Scatter, Sphere, Wall};

table! {
    /// Something solid. Agents slide along it, and never start or end up inside it.
    pub struct Barrier() {
        /// In a plane, shots pass over it above this z; it has no top if left out.
        height: Option<f32> = None => NotNegative,
        /// It is solid only between these seconds; always if left out.
        active: Option<Period> = None,
    }
    flatten
    /// Where it is.
    shape: ObstacleShape;
    bound by bind
}

impl Barrier {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if self.height.is_some() && binder.is_volume() {
            let diagnostic = Diagnostic::new("`height` is for a plane, but the world is a volume");
            return Err(diagnostic.help("a `box` has a top there").at("height"));
        }
        Ok(())
    }
}

/// Seconds since the start: `[10, 40]` in a file, and `[10.0, 40.0].into()` in Rust.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Period {
    /// When it begins.
    pub start: f32,
    /// When it is over.
    pub end: f32,
}

impl From<[f32; 2]> for Period {
    fn from([start, end]: [f32; 2]) -> Self {
        Self { start, end }
    }
}

impl Value for Period {
    fn write(&self, style: Style) -> toml::Value {
        vec![self.start, self.end].write(style)
    }

    fn schema(_: Rule, definitions: &mut Definitions) -> Json {
        schema::list_of(f32::schema(Rule::NotNegative, definitions), 2, 2)
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        let expected = || Diagnostic::expected("two times in seconds, such as [10, 40]", value);
        value.as_array().ok_or_else(expected)?;
        <[f32; 2]>::try_from(Vec::read(value, rule)?).map(Self::from).map_err(|_| expected())
    }

    fn resolve(&mut self, _: Rule, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        Rule::NotNegative.check(self.start).within(0)?;
        let for_good = |it: Diagnostic| it.help("for an obstacle that stays, write 1e9");
        Rule::NotNegative.check(self.end).map_err(for_good).within(1)?;
        if self.start > self.end {
            return Err(Diagnostic::new("the period ends before it begins"));
        }
        Ok(())
    }
}

macro_rules! obstacles {
    ($($tag:literal: $variant:ident($ty:ident),)*) => {
        /// Something solid. Agents slide along it, and never start or end up inside it.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Obstacle {
            $(#[doc = concat!("`type = \"", $tag, "\"`")] $variant($ty),)*
            /// Any of those, with `height` or `active`.
            Barrier(Barrier),
        }

        $(impl From<$ty> for Obstacle {
            fn from(shape: $ty) -> Self {
                Self::$variant(shape)
            }
        })*

        impl From<Barrier> for Obstacle {
            fn from(barrier: Barrier) -> Self {
                match barrier {
                    $(Barrier { height: None, active: None, shape: ObstacleShape::$variant(shape) } => shape.into(),)*
                    _ => Self::Barrier(barrier),
                }
            }
        }

        impl Obstacle {
            pub(crate) fn to_barrier(&self) -> Barrier {
                match self {
                    $(Self::$variant(shape) => Barrier::new(shape.clone()),)*
                    Self::Barrier(barrier) => barrier.clone(),
                }
            }
        }
    };
}

obstacles! {
    "circle": Circle(Circle),
    "sphere": Sphere(Sphere),
    "box": Box(BoxRegion),
    "wall": Wall(Wall),
    "polygon": Polygon(Polygon),
    "scatter": Scatter(Scatter),
}

impl Obstacle {
    pub(crate) fn change<T>(&mut self, change: impl FnOnce(&mut Barrier) -> T) -> T {
        let mut barrier = self.to_barrier();
        let result = change(&mut barrier);
        *self = barrier.into();
        result
    }
}

impl PartialEq for Obstacle {
    fn eq(&self, other: &Self) -> bool {
        self.to_barrier() == other.to_barrier()
    }
}

impl Value for Obstacle {
    fn write(&self, style: Style) -> toml::Value {
        self.to_barrier().write(style)
    }

    fn schema(_: Rule, definitions: &mut Definitions) -> Json {
        Form::refer("Obstacle", Barrier::form, definitions)
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        Barrier::read(value, rule).map(Self::from)
    }

    fn resolve(&mut self, rule: Rule, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.change(|barrier| barrier.resolve(rule, binder))
    }

    fn stretch(&mut self, rule: Rule, factor: f32) {
        self.change(|barrier| barrier.stretch(rule, factor));
    }

    fn visit(&mut self, visitor: &mut Visitor) {
        self.change(|barrier| barrier.visit(visitor));
    }
}
