//! A scene's flows as fields of velocities.

use super::flow_file;
use crate::geometry::{FlowField, Noise};
use crate::random::folded_seed;
use crate::scene::reading::Diagnostic;
use crate::scene::{Flow, FlowKind, GridFlow, NoiseFlow, Scene, Vector};
use glam::{UVec3, Vec3};

/// A grid with fewer cells than this to a wavelength would not show the waves of a noise.
const MIN_CELLS_PER_WAVELENGTH: f32 = 4.0;
const MAX_NODES: u64 = 1 << 22;

/// A flow's box and nodes. The velocities of a built-in flow are left to [`fill`].
pub(super) fn lay_out(flow: &Flow, scene: &Scene) -> Result<FlowField, Diagnostic> {
    let (origin, size) = (scene.world.origin.get(), scene.world.size.get());
    let world = FlowField { min: origin, max: origin + size, ..FlowField::default() };
    let given = match &flow.kind {
        FlowKind::File(file) => {
            flow_file::load(file, scene).map_err(|diagnostic| diagnostic.at("path"))?
        }
        FlowKind::Grid(grid) => from_rows(world, grid, scene.world.is_volume())?,
        _ => world,
    };
    let field = FlowField {
        min: flow.min.map_or(given.min, Vector::get),
        max: flow.max.map_or(given.max, Vector::get),
        ..given
    };
    if let Some(axis) = (0..3).find(|&axis| field.max[axis] < field.min[axis]) {
        let cause = format!("`max` is below `min` along {}", ["x", "y", "z"][axis]);
        return Err(Diagnostic::new(cause).at(if flow.max.is_some() { "max" } else { "min" }));
    }

    match &flow.kind {
        FlowKind::File(_) | FlowKind::Grid(_) if flow.resolution.is_some() => {
            Err(Diagnostic::new("only a built-in flow takes `resolution`").at("resolution"))
        }
        FlowKind::File(_) | FlowKind::Grid(_) => Ok(field),
        FlowKind::Uniform(_) => with_resolution(field, 1),
        _ => with_resolution(field, resolution(flow, scene)),
    }
}

/// Works out the velocities of a built-in flow.
pub(super) fn fill(field: &mut FlowField, flow: &Flow, scene: &Scene) -> Result<(), Diagnostic> {
    let middle = field.min.midpoint(field.max);
    let from = |center: Option<Vector>, point: Vec3| point - center.map_or(middle, Vector::get);
    let outward = |offset: Vec3, core: f32| offset / offset.length().max(core).max(1e-9);
    field.vectors = match &flow.kind {
        FlowKind::File(_) | FlowKind::Grid(_) => return Ok(()),
        FlowKind::Uniform(p) => field.sampled(|_| p.velocity.get()),
        FlowKind::Vortex(p) => {
            field.sampled(|point| outward(Vec3::Z.cross(from(p.center, point)), p.radius) * p.speed)
        }
        FlowKind::Source(p) => {
            field.sampled(|point| outward(from(p.center, point), p.radius) * p.speed)
        }
        FlowKind::Sink(p) => {
            field.sampled(|point| outward(from(p.center, point), p.radius) * -p.speed)
        }
        FlowKind::Noise(p) => {
            let noise = noise(p, scene, field.max - field.min, resolution(flow, scene))?;
            field.sampled(|point| noise.at(point - field.min))
        }
    };
    Ok(())
}

fn from_rows(field: FlowField, grid: &GridFlow, volume: bool) -> Result<FlowField, Diagnostic> {
    let (width, rows) = (grid.rows.first().map_or(0, Vec::len), grid.rows.len() as u32);
    if width == 0 {
        return Err(Diagnostic::new("a grid needs at least one vector in each row").at("rows"));
    }
    if let Some(index) = grid.rows.iter().position(|row| row.len() != width) {
        let found = grid.rows[index].len();
        let cause = format!("the row has {found} vectors, but the first has {width}");
        return Err(Diagnostic::new(cause).at(index).at("rows"));
    }
    if grid.layers > 1 && !volume {
        return Err(Diagnostic::new("the world is a plane, so a grid has one layer").at("layers"));
    }
    if !rows.is_multiple_of(grid.layers) {
        let cause = format!("{rows} rows do not divide into {} layers", grid.layers);
        return Err(Diagnostic::new(cause).at("layers"));
    }
    Ok(FlowField {
        vectors: grid.rows.iter().flatten().map(|vector| vector.get().extend(0.0)).collect(),
        nodes: UVec3::new(width as u32, rows / grid.layers, grid.layers),
        ..field
    })
}

fn with_resolution(field: FlowField, resolution: u32) -> Result<FlowField, Diagnostic> {
    let size = field.max - field.min;
    let cells = (size / size.max_element().max(1e-9) * resolution as f32).ceil().as_uvec3();
    let count = (cells + 1).as_u64vec3().element_product();
    if count > MAX_NODES {
        let cause = format!("the flow would have {count} nodes, and the most is {MAX_NODES}");
        return Err(Diagnostic::new(cause).at("resolution"));
    }
    Ok(FlowField { nodes: cells + 1, ..field })
}

fn resolution(flow: &Flow, scene: &Scene) -> u32 {
    flow.resolution.unwrap_or(if scene.world.is_volume() { 32 } else { 128 })
}

fn noise(
    flow: &NoiseFlow,
    scene: &Scene,
    size: Vec3,
    resolution: u32,
) -> Result<Noise, Diagnostic> {
    let longest = size.max_element();
    let wavelength = flow.wavelength.unwrap_or(longest / 3.0).min(longest).max(1e-9);
    let needed = MIN_CELLS_PER_WAVELENGTH * longest / wavelength;
    if needed > resolution as f32 + 0.01 {
        let cause = format!("a wavelength of {wavelength} is too fine for {resolution} cells");
        let help = format!("set `resolution` to {} or more", needed.ceil());
        return Err(Diagnostic::new(cause).help(help).at("wavelength"));
    }
    Ok(Noise::new(size, wavelength, flow.speed, folded_seed(scene.seed), flow.seed))
}
