//! The tables that `shaders/obstacles/search.wgsl` reads.

use crate::geometry::obstacles::Obstacles;
use crate::gpu::runtime::{Program, Texture, Uniform};
use bytemuck::{Pod, Zeroable};
use glam::{IVec4, Vec3, Vec4};

const GRID: Uniform<ObstacleGrid> = Uniform::named("obstacle_grid");
const STARTS: Texture<u32> = Texture::named("obstacle_starts");
const ENTRIES: Texture<u32> = Texture::named("obstacle_entries");
const PIECES: Texture<[f32; 4]> = Texture::named("obstacle_pieces");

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
pub(crate) fn add_tables(program: &mut Program, obstacles: &Obstacles) {
    if !program.shaders.iter().any(|shader| shader.has_file("obstacles/search")) {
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
    program.uniform(GRID, &[grid]);
    program.table(STARTS, &index.starts);
    program.table(ENTRIES, &index.entries);
    program.table(PIECES, bytemuck::cast_slice(&obstacles.pieces));
}
