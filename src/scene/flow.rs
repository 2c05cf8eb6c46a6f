//! Fields of velocities for agents to follow.

use super::Vector;
use super::cache::Cache;
use super::reading::{table, tagged};

table! {
    /// A grid of velocities. Beyond its box, the nearest edge holds.
    pub struct Flow() {
        /// Where the lowest node is; by default the world's low corner, or where a file says.
        min: Option<Vector> = None => Place,
        /// Where the highest node is; by default the world's high corner, or where a file says.
        max: Option<Vector> = None => Place,
        /// Cells along the longest side of a built-in field; 128 in a plane and 32 in a volume if
        /// left out.
        resolution: Option<u32> = None => Between(1.0, 2000.0),
    }
    flatten
    /// Where the velocities come from.
    kind: FlowKind;
}

tagged! {
    /// Where a flow's velocities come from.
    pub enum FlowKind as "kind of flow" {
        file: File(FileFlow),
        grid: Grid(GridFlow),
        uniform: Uniform(UniformFlow),
        vortex: Vortex(VortexFlow),
        source: Source(SourceFlow),
        sink: Sink(SinkFlow),
        noise: Noise(NoiseFlow),
    }
}

table! {
    /// A CSV file with a row for each node of an even grid: `x`, `y`, `vx`, `vy`, and in a volume
    /// `z` and `vz`.
    pub struct FileFlow(
        /// The file, relative to the scene.
        path: String,
    ) {
        /// Multiplies the file's positions.
        scale: f32 = 1.0 => Extent,
    }
    private { cache: Cache }
}

/// The velocities along x at one y.
type FlowRow = Vec<Vector>;

table! {
    /// Velocities written out.
    pub struct GridFlow(
        /// From the lowest y to the highest, and then the same for each further layer.
        rows: Vec<FlowRow>,
    ) {
        /// In a volume, how many levels share the rows, the lowest first.
        layers: u32 = 1 => Positive,
    }
}

table! {
    /// The same velocity everywhere.
    pub struct UniformFlow(
        /// That velocity.
        velocity: Vector,
    ) {}
}

macro_rules! centred {
    ($($(#[doc = $doc:literal])* $name:ident),*) => {$(
        table! {
            $(#[doc = $doc])*
            pub struct $name() {
                /// The middle; that of the flow's box if left out.
                center: Option<Vector> = None => Place,
                /// The speed outside the core. A negative one reverses the flow.
                speed: f32 = 1.0,
                /// The radius of the core, in which the speed falls evenly to nothing.
                radius: f32 = 0.0 => Extent,
            }
        }
    )*};
}

centred! {
    /// Circles counter-clockwise about an upright axis.
    VortexFlow,
    /// Runs out from a point.
    SourceFlow,
    /// Runs in to a point.
    SinkFlow
}

table! {
    /// Curl noise: random eddies that neither gather agents nor thin them out.
    pub struct NoiseFlow() {
        /// The root-mean-square speed.
        speed: f32 = 1.0,
        /// About the width of two eddies; a third of the box's longest side if left out.
        wavelength: Option<f32> = None => Extent,
        /// Picks the eddies, together with the scene's seed.
        seed: u32 = 0,
    }
}
