//! Ground that changes how fast agents can go.

use super::{Region, reading::table};

table! {
    /// A region in which agents are slower or faster: stairs, mud or a road. Where two overlap, the
    /// later counts.
    pub struct Zone(
        /// Multiplies the `max_speed` of an agent whose centre is inside.
        speed: f32 => Between(0.01, 10.0),
    ) {}
    flatten
    /// Where it is.
    region: Region;
}
