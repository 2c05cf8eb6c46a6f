//! Lines through the world for agents to follow.

use super::Vector;
use super::reading::{Diagnostic, table};

table! {
    /// A line through the world for agents to follow.
    pub struct Path(
        /// The points that it passes through, in order.
        points: Vec<Vector> => Place,
    ) {
        /// Whether the last point leads back to the first.
        closed: bool = false,
        /// Whether a smooth curve joins the points, instead of straight lines.
        spline: bool = false,
    }
    checked by check
}

impl Path {
    fn check(&self) -> Result<(), Diagnostic> {
        if self.points.is_empty() {
            return Err(Diagnostic::new("a path needs at least one point").at("points"));
        }
        Ok(())
    }
}
