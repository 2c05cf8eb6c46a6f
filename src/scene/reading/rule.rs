//! The checks of single numbers.

use super::Diagnostic;
use std::f32::consts::TAU;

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
    /// A position that may lie above or below a plane.
    ElevatedPlace,
    /// A length that grows when the scene is scaled.
    Extent,
    /// A flag of a custom behaviour, whose key a parameter may have too.
    UnlessParameter,
}

impl Rule {
    /// Squares and quotients of numbers within this stay finite in `f32`.
    pub const LARGEST: f32 = 1e9;

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Angle | Self::AngleSize | Self::Arc)
    }

    pub fn range(self) -> (f32, f32) {
        match self {
            Self::Any | Self::Angle | Self::Place | Self::ElevatedPlace | Self::UnlessParameter => {
                (-Self::LARGEST, Self::LARGEST)
            }
            Self::Positive => (1e-6, Self::LARGEST),
            Self::NotNegative | Self::AngleSize | Self::Extent => (0.0, Self::LARGEST),
            Self::Between(low, high) => (low, high),
            Self::Arc => (0.0, TAU + 1e-3),
        }
    }

    pub fn check(self, number: f32) -> Result<(), Diagnostic> {
        let (low, high) = self.range();
        let cause = match self {
            _ if (low..=high).contains(&number) => return Ok(()),
            _ if !number.is_finite() => "must be a finite number".to_owned(),
            Self::Arc => {
                let diagnostic =
                    Diagnostic::new(format!("must be from 0 to a full turn, not {number}"));
                return Err(diagnostic.help("numbers are radians; write degrees as \"90deg\""));
            }
            _ if number > high => format!("must be at most {high}"),
            _ if low == 0.0 => "must be zero or more (not negative)".to_owned(),
            _ if low > 0.0 && number <= 0.0 => "must be positive".to_owned(),
            _ => format!("must be at least {low}"),
        };
        Err(Diagnostic::new(format!("the value {cause}, but is {number}")))
    }
}
