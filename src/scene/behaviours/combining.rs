//! Behaviours that combine other behaviours.

use super::{Behaviour, Needs};
use crate::scene::reading::table;

table! {
    /// Adds behaviours up by their weights.
    pub struct Blend(
        /// The behaviours.
        of: Vec<Behaviour>,
    ) {
        /// Makes each result one unit long before its weight applies.
        normalize: bool = false,
    }
}

impl Needs for Blend {
    fn children(&self) -> Option<&[Behaviour]> {
        Some(&self.of)
    }
}
