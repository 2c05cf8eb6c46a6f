//! The shapes of formations. In a pattern, +x is forward and +y is to the left.

use super::Vector;
use super::reading::{table, tagged};
use std::f32::consts::FRAC_PI_2;

tagged! {
    /// Where the slots of a formation are.
    pub enum Pattern as "pattern" {
        line: Line(LinePattern),
        column: Column(ColumnPattern),
        wedge: Wedge(WedgePattern),
        circle: Circle(CirclePattern),
        grid: Grid(GridPattern),
        offsets: Offsets(OffsetsPattern),
        overwatch: Overwatch(OverwatchPattern),
    }
}

/// Declares a pattern that also has the key `spacing`.
macro_rules! spaced {
    ($(#[doc = $doc:literal])* pub struct $name:ident $needed:tt { $($fields:tt)* }) => {
        table! {
            $(#[doc = $doc])*
            pub struct $name $needed {
                /// The distance between neighbouring slots, and the measure of what is near.
                spacing: f32 = 1.0 => Between(1e-3, 1e6),
                $($fields)*
            }
        }
    };
}

spaced! {
    /// Side by side.
    pub struct LinePattern() {}
}

spaced! {
    /// One behind another.
    pub struct ColumnPattern() {}
}

spaced! {
    /// A V with its point forward.
    pub struct WedgePattern() {
        /// The angle between its arms.
        angle: f32 = FRAC_PI_2 => Arc,
    }
}

spaced! {
    /// A ring that faces outward.
    pub struct CirclePattern() {}
}

spaced! {
    /// Ranks, filled from the front.
    pub struct GridPattern() {
        /// Slots in a rank; if left out, about as many as there are ranks.
        columns: Option<u32> = None => Between(1.0, 4096.0),
    }
}

spaced! {
    /// Slots listed one by one.
    pub struct OffsetsPattern(
        /// Where they are, in the order in which they are filled.
        offsets: Vec<Vector>,
    ) {
        /// The way that each faces, from forward; forward for those that this leaves out.
        orientations: Vec<f32> = Vec::new() => Angle,
    }
}

spaced! {
    /// Bounding overwatch: one half of a squad holds its cover while the other advances past it.
    pub struct OverwatchPattern(
        /// Places in the world, in the order of the advance. Each bound takes as many as half a
        /// squad.
        cover: Vec<Vector> => Place,
    ) {}
}

impl Pattern {
    pub(crate) fn spacing(&self) -> f32 {
        match self {
            Self::Line(LinePattern { spacing })
            | Self::Column(ColumnPattern { spacing })
            | Self::Wedge(WedgePattern { spacing, .. })
            | Self::Circle(CirclePattern { spacing })
            | Self::Grid(GridPattern { spacing, .. })
            | Self::Offsets(OffsetsPattern { spacing, .. })
            | Self::Overwatch(OverwatchPattern { spacing, .. }) => *spacing,
        }
    }
}
