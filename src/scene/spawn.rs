//! Where and how a group's agents start.

use super::cache::Cache;
use super::reading::{Diagnostic, table, tagged};
use super::{Spread, Vector};

table! {
    /// Where and how a group's agents start.
    pub struct Spawn() {
        /// The speed at the start.
        speed: Spread = 0.0.into() => NotNegative,
        /// The direction at the start; random for each agent if left out.
        heading: Option<f32> = None => Angle,
        /// On a ring without `inner_radius`: equal gaps, counter-clockwise from +x.
        even: bool = false,
    }
    flatten
    /// Where the agents are put.
    region: SpawnRegion;
    checked by check
}

impl Spawn {
    pub(crate) fn check(&self) -> Result<(), Diagnostic> {
        let is_line =
            matches!(&self.region, SpawnRegion::Ring(ring) if ring.inner_radius.is_none());
        if self.even && !is_line {
            let diagnostic = Diagnostic::new("`even` is for a ring without `inner_radius`");
            return Err(diagnostic.help("`type = \"grid\"` fills a box evenly").at("even"));
        }
        if self.is_file() && (self.heading.is_some() || self.speed != 0.0.into()) {
            let diagnostic = Diagnostic::new("a file gives the motion itself");
            let key = if self.heading.is_some() { "heading" } else { "speed" };
            return Err(diagnostic.help("use the columns `vx`, `vy` and `orientation`").at(key));
        }
        Ok(())
    }

    pub(crate) fn is_file(&self) -> bool {
        matches!(self.region, SpawnRegion::File(_))
    }
}

tagged! {
    /// Where agents are put: at random in a region, on a lattice, or as a file says.
    pub enum SpawnRegion as "region" {
        box: Box(BoxRegion),
        disc: Disc(Disc),
        ball: Ball(Ball),
        ring: Ring(Ring),
        grid: Grid(GridSpawn),
        file: File(FileSpawn),
    }
}

impl SpawnRegion {
    /// The part of the world that it covers; `None` for a file.
    pub(crate) fn area(&self) -> Option<Region> {
        Some(match self {
            Self::Box(area) => area.clone().into(),
            Self::Disc(disc) => disc.clone().into(),
            Self::Ball(ball) => ball.clone().into(),
            Self::Ring(ring) => ring.clone().into(),
            Self::Grid(grid) => BoxRegion::new(grid.min, grid.max).into(),
            Self::File(_) => return None,
        })
    }
}

table! {
    /// A lattice that fills a box and skips solid places. Groups with the same `min` and `max`
    /// share one lattice, and take its columns in turn.
    pub struct GridSpawn(
        /// The low corner.
        min: Vector => Place,
        /// The high corner.
        max: Vector => Place,
    ) {
        /// The furthest that an agent is moved from its site along each axis, at random.
        jitter: f32 = 0.0 => NotNegative,
        /// Whether groups that share the box alternate site by site, not column by column.
        checkered: bool = false,
    }
    checked by check
}

impl GridSpawn {
    fn check(&self) -> Result<(), Diagnostic> {
        BoxRegion::new(self.min, self.max).check()
    }
}

table! {
    /// An agent for each row of a CSV file or a Moving AI `.scen`.
    pub struct FileSpawn(
        /// The file, relative to the scene.
        path: String,
    ) {
        /// Multiplies the file's positions and goals.
        scale: f32 = 1.0 => Extent,
    }
    private { cache: Cache }
}

tagged! {
    /// A part of the world.
    pub enum Region as "region" {
        box: Box(BoxRegion),
        disc: Disc(Disc),
        ball: Ball(Ball),
        ring: Ring(Ring),
    }
}

impl Region {
    pub(crate) fn middle(&self) -> glam::Vec3 {
        match self {
            Self::Box(area) => area.min.get().midpoint(area.max.get()),
            Self::Disc(disc) => disc.center.get(),
            Self::Ball(ball) => ball.center.get(),
            Self::Ring(ring) => ring.center.get(),
        }
    }
}

table! {
    /// A box along the axes.
    pub struct BoxRegion(
        /// The low corner.
        min: Vector => Place,
        /// The high corner.
        max: Vector => Place,
    ) {}
    checked by check
}

impl BoxRegion {
    pub(super) fn check(&self) -> Result<(), Diagnostic> {
        match (0..3).find(|&axis| self.min.0[axis] > self.max.0[axis]) {
            Some(axis) => {
                let cause = format!("`max` is below `min` along {}", ["x", "y", "z"][axis]);
                Err(Diagnostic::new(cause).at("max"))
            }
            None => Ok(()),
        }
    }
}

table! {
    /// A level disc.
    pub struct Disc(
        /// Its middle.
        center: Vector => Place,
        /// Its radius.
        radius: f32 => Extent,
    ) {}
}

table! {
    /// A solid sphere; in a plane, a disc.
    pub struct Ball(
        /// Its middle.
        center: Vector => Place,
        /// Its radius.
        radius: f32 => Extent,
    ) {}
}

table! {
    /// A level ring.
    pub struct Ring(
        /// Its middle.
        center: Vector => Place,
        /// Its outer radius.
        radius: f32 => Extent,
    ) {
        /// The radius of the hole; if left out, the ring is a line.
        inner_radius: Option<f32> = None => Extent,
    }
    checked by check
}

impl Ring {
    fn check(&self) -> Result<(), Diagnostic> {
        if self.inner_radius.is_some_and(|inner| inner > self.radius) {
            return Err(
                Diagnostic::new("`inner_radius` is larger than `radius`").at("inner_radius")
            );
        }
        Ok(())
    }
}
