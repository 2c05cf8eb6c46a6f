//! The tables that `shaders/obstacles/search.wgsl` reads.

use crate::geometry::obstacles::Obstacles;
use crate::gpu::runtime::{Program, Texture, Uniform};
use bytemuck::{Pod, Zeroable};
use glam::{IVec3, Vec3, Vec4};

const GRID: Uniform<ObstacleGrid> = Uniform::named("obstacle_grid");
const STARTS: Texture<u32> = Texture::named("obstacle_starts");
const ENTRIES: Texture<u32> = Texture::named("obstacle_entries");
const PIECES: Texture<[f32; 4]> = Texture::named("obstacle_pieces");

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ObstacleGrid {
    pub origin: Vec3,
    pub stride: f32,
    pub inverse_cell_size: Vec3,
    pub first_traits: u32,
    pub cells: IVec3,
    pub pieces_with_traits: u32,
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
        inverse_cell_size: index.cell_size.recip(),
        first_traits: 2 * obstacles.pieces.len() as u32,
        cells: index.cells,
        pieces_with_traits: obstacles.traits.len() as u32,
        extent: index.extent().extend(0.0),
    };
    program.uniform(GRID, &[grid]);
    program.table(STARTS, &index.starts);
    program.table(ENTRIES, &index.entries);
    let texels = [bytemuck::cast_slice(&obstacles.pieces), bytemuck::cast_slice(&obstacles.traits)];
    program.table(PIECES, &texels.concat());
}
