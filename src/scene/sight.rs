//! Which neighbours a behaviour sees.

use super::reading::{Argument, Bound};
use std::f32::consts::TAU;

/// Who counts as a neighbour for one behaviour.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sight {
    pub radius: f32,
    /// The cosine of half the field of view, if there is one.
    pub min_cosine: Option<f32>,
    /// One bit for each group that is seen.
    pub groups: u64,
    /// Whether obstacles hide those behind them.
    pub is_blocked: bool,
}

impl Sight {
    pub fn new(radius: f32, field_of_view: Option<f32>, groups: u64, is_blocked: bool) -> Self {
        Self { radius, min_cosine: field_of_view.map(min_cosine), groups, is_blocked }
    }
}

/// The cosine of half a field of view.
pub(crate) fn min_cosine(field_of_view: f32) -> f32 {
    // A full turn must not lose an agent right behind to rounding.
    if field_of_view > TAU - 1e-3 { -2.0 } else { (field_of_view / 2.0).cos() }
}

impl Bound for Sight {
    fn argument(&self) -> Argument {
        Argument::Record(vec![
            ("radius", Argument::Number(self.radius)),
            ("narrow", Argument::Flag(self.min_cosine.is_some())),
            ("min_cosine", self.min_cosine.map_or(Argument::Absent, Argument::Number)),
            ("is_blocked", if self.is_blocked { Argument::Flag(true) } else { Argument::Absent }),
            ("low_groups", Argument::GroupBits(self.groups as u32)),
            ("high_groups", Argument::GroupBits((self.groups >> 32) as u32)),
        ])
    }
}
