//! Where and how a group's agents start.

use super::plan::Resolver;
use super::reading::{Fault, table, tagged};
use super::{Spread, Vector};

table! {
    /// Where and how a group's agents start.
    pub struct Spawn() {
        /// The speed at the start.
        speed: Spread = 0.0.into() => NotNegative,
        /// The direction at the start; random for each agent if left out.
        heading: Option<f32> = None => Angle,
    }
    flatten
    /// The region, filled evenly at random.
    region: Region;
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
    fn check(&mut self, _: &mut Resolver) -> Result<(), Fault> {
        match (0..3).find(|&axis| self.min.0[axis] > self.max.0[axis]) {
            Some(axis) => {
                let cause = format!("`max` is below `min` along {}", ["x", "y", "z"][axis]);
                Err(Fault::new(cause).at("max"))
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
    fn check(&mut self, _: &mut Resolver) -> Result<(), Fault> {
        if self.inner_radius.is_some_and(|inner| inner > self.radius) {
            return Err(Fault::new("`inner_radius` is larger than `radius`").at("inner_radius"));
        }
        Ok(())
    }
}
