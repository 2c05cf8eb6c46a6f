//! The tables that `shaders/obstacles/search.wgsl` reads.

use super::program::Program;
use crate::scene::plan::Obstacles;
use bytemuck::{Pod, Zeroable};
use glam::{IVec4, Vec3, Vec4};
use wgpu::TextureFormat::{R32Uint, Rgba32Float};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ObstacleGrid {
    pub origin: Vec3,
    pub stride: f32,
    pub inverse_cell_size: Vec4,
    pub cells: IVec4,
    pub extent: Vec4,
}

/// Adds the tables, if a shader of the program searches them.
pub(super) fn add_tables(program: &mut Program, obstacles: &Obstacles) {
    let mut files = program.shaders.iter().flat_map(|shader| &shader.parts);
    if !files.any(|(name, _)| name == "shaders/obstacles/search.wgsl") {
        return;
    }
    let index = &obstacles.index;
    let grid = ObstacleGrid {
        origin: index.origin,
        stride: index.stride(),
        inverse_cell_size: index.cell_size.recip().extend(0.0),
        cells: index.cells.extend(0),
        extent: index.extent().extend(0.0),
    };
    program.uniform("obstacle_grid", &[grid]);
    program.table("obstacle_starts", R32Uint, &index.starts);
    program.table("obstacle_entries", R32Uint, &index.entries);
    let texels: &[[f32; 4]] = bytemuck::cast_slice(&obstacles.pieces);
    program.table("obstacle_pieces", Rgba32Float, texels);
}
