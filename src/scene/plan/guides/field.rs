//! A flow as velocities at the nodes of an even grid.

use super::noise::Noise;
use crate::scene::reading::{Argument, Fault};
use crate::scene::{Flow, FlowKind, GridFlow, Scene, Vector};
use glam::{UVec3, Vec3, Vec4};
use std::sync::Arc;

const MAX_NODES: u64 = 1 << 22;

/// Twin of the struct in `shaders/guides/flow.wgsl`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
    /// Along x first, then y, then z.
    pub vectors: Arc<[Vec4]>,
    pub nodes: UVec3,
    /// The places of the first node and the last.
    pub min: Vec3,
    pub max: Vec3,
    /// Where the vectors start in the GPU's table.
    pub first: u32,
}

impl Field {
    /// A built-in flow gets only its box and its nodes, and is left to [`Self::fill`].
    pub fn laid_out(flow: &Flow, scene: &Scene) -> Result<Self, Fault> {
        let (origin, size) = (scene.world.origin.get(), scene.world.size.get());
        let world = Self { min: origin, max: origin + size, ..Self::default() };
        let given = match &flow.kind {
            FlowKind::File(file) => file.load(scene).map_err(|fault| fault.at("path"))?,
            FlowKind::Grid(grid) => world.written(grid, scene.world.is_volume())?,
            _ => world,
        };
        let field = Self {
            min: flow.min.map_or(given.min, Vector::get),
            max: flow.max.map_or(given.max, Vector::get),
            ..given
        };
        if let Some(axis) = (0..3).find(|&axis| field.max[axis] < field.min[axis]) {
            let cause = format!("`max` is below `min` along {}", ["x", "y", "z"][axis]);
            return Err(Fault::new(cause).at(if flow.max.is_some() { "max" } else { "min" }));
        }

        match &flow.kind {
            FlowKind::File(_) | FlowKind::Grid(_) if flow.resolution.is_some() => {
                Err(Fault::new("only a built-in flow takes `resolution`").at("resolution"))
            }
            FlowKind::File(_) | FlowKind::Grid(_) => Ok(field),
            FlowKind::Uniform(_) => field.divided(1),
            _ => field.divided(resolution(flow, scene)),
        }
    }

    /// Works out the velocities of a built-in flow.
    pub fn fill(&mut self, flow: &Flow, scene: &Scene) -> Result<(), Fault> {
        let middle = self.min.midpoint(self.max);
        let from = |center: Option<Vector>, point: Vec3| point - center.map_or(middle, Vector::get);
        let outward = |offset: Vec3, core: f32| offset / offset.length().max(core).max(1e-9);
        self.vectors = match &flow.kind {
            FlowKind::File(_) | FlowKind::Grid(_) => return Ok(()),
            FlowKind::Uniform(p) => self.sampled(|_| p.velocity.get()),
            FlowKind::Vortex(p) => self
                .sampled(|point| outward(Vec3::Z.cross(from(p.center, point)), p.radius) * p.speed),
            FlowKind::Source(p) => {
                self.sampled(|point| outward(from(p.center, point), p.radius) * p.speed)
            }
            FlowKind::Sink(p) => {
                self.sampled(|point| outward(from(p.center, point), p.radius) * -p.speed)
            }
            FlowKind::Noise(p) => {
                let noise = Noise::new(p, scene, self.max - self.min, resolution(flow, scene))?;
                self.sampled(|point| noise.at(point - self.min))
            }
        };
        Ok(())
    }

    fn written(self, grid: &GridFlow, volume: bool) -> Result<Self, Fault> {
        let (width, rows) = (grid.rows.first().map_or(0, Vec::len), grid.rows.len() as u32);
        if width == 0 {
            return Err(Fault::new("a grid needs at least one vector in each row").at("rows"));
        }
        if let Some(index) = grid.rows.iter().position(|row| row.len() != width) {
            let found = grid.rows[index].len();
            let cause = format!("the row has {found} vectors, but the first has {width}");
            return Err(Fault::new(cause).at(index).at("rows"));
        }
        if grid.layers > 1 && !volume {
            return Err(Fault::new("the world is a plane, so a grid has one layer").at("layers"));
        }
        if !rows.is_multiple_of(grid.layers) {
            let cause = format!("{rows} rows do not divide into {} layers", grid.layers);
            return Err(Fault::new(cause).at("layers"));
        }
        Ok(Self {
            vectors: grid.rows.iter().flatten().map(|vector| vector.get().extend(0.0)).collect(),
            nodes: UVec3::new(width as u32, rows / grid.layers, grid.layers),
            ..self
        })
    }

    fn divided(self, resolution: u32) -> Result<Self, Fault> {
        let size = self.max - self.min;
        let cells = (size / size.max_element().max(1e-9) * resolution as f32).ceil().as_uvec3();
        let count = (cells + 1).as_u64vec3().element_product();
        if count > MAX_NODES {
            let cause = format!("the flow would have {count} nodes, and the most is {MAX_NODES}");
            return Err(Fault::new(cause).at("resolution"));
        }
        Ok(Self { nodes: cells + 1, ..self })
    }

    fn sampled(&self, velocity: impl Fn(Vec3) -> Vec3) -> Arc<[Vec4]> {
        (0..self.nodes.element_product())
            .map(|index| velocity(self.place(index)).extend(0.0))
            .collect()
    }

    /// Where the node with this index is.
    pub fn place(&self, index: u32) -> Vec3 {
        let node = UVec3::new(index, index / self.nodes.x, index / (self.nodes.x * self.nodes.y));
        let share = (node % self.nodes).as_vec3() / (self.nodes.as_vec3() - 1.0).max(Vec3::ONE);
        self.min + (self.max - self.min) * share
    }

    pub fn cells_per_length(&self) -> Vec3 {
        (self.nodes.as_vec3() - 1.0) / (self.max - self.min).max(Vec3::splat(1e-9))
    }

    /// The velocity at a point, interpolated. Twin of `flow_at` in `shaders/guides/flow.wgsl`.
    pub fn flow_at(&self, point: Vec3) -> Vec3 {
        let last = self.nodes - 1;
        let place =
            ((point - self.min) * self.cells_per_length()).clamp(Vec3::ZERO, last.as_vec3());
        let (low, share) = (place.as_uvec3(), place.fract());
        let high = (low + 1).min(last);
        let node = |x, y, z| self.vectors[((z * self.nodes.y + y) * self.nodes.x + x) as usize];
        let row = |y, z| node(low.x, y, z).lerp(node(high.x, y, z), share.x);
        let layer = |z| row(low.y, z).lerp(row(high.y, z), share.y);
        layer(low.z).lerp(layer(high.z), share.z).truncate()
    }

    pub fn argument(&self) -> Argument {
        Argument::Record(vec![
            ("first", Argument::Count(self.first)),
            ("columns", Argument::Count(self.nodes.x)),
            ("rows", Argument::Count(self.nodes.y)),
            ("layers", Argument::Count(self.nodes.z)),
            ("low", Argument::Vector(self.min)),
            ("cells_per_length", Argument::Vector(self.cells_per_length())),
        ])
    }
}

fn resolution(flow: &Flow, scene: &Scene) -> u32 {
    flow.resolution.unwrap_or(if scene.world.is_volume() { 32 } else { 128 })
}
