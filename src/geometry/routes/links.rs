//! Which ways out of each node a body can take: a byte a node, with a bit for each direction.

use super::{RouteGrid, STEPS};
use crate::geometry::obstacles::{Obstacles, Piece, SearchBudget};
use crate::io::Map;
use glam::{IVec2, Vec3};
use rayon::prelude::*;

const MAX_ADVANCES: u32 = 16;

/// For a body that fits through one cell, on a grid of the cells' centres.
pub(crate) fn of_map(grid: &RouteGrid, map: &Map) -> Vec<u8> {
    let is_free = |node: IVec2| !map.is_solid(node.x, node.y);
    link(grid, |start, end| is_free(start) && is_free(end))
}

pub(crate) fn among_obstacles(grid: &RouteGrid, obstacles: &Obstacles, radius: f32) -> Vec<u8> {
    let furthest = grid.place(IVec2::ZERO).abs().max(grid.place(grid.last).abs());
    // A body this large fits nowhere in a wrapping world, and a larger one would only search
    // longer.
    let radius = obstacles.index.period.map_or(radius, |size| radius.min(size.length()));
    let radius = radius + obstacles.skin(furthest, radius, grid.cell_size);
    let reach = radius + grid.cell_size;
    let clearances: Vec<f32> = for_each_node(grid, |node| {
        let nearest = obstacles.nearest(grid.place(node), reach, &SearchBudget::unlimited());
        nearest.map_or(reach, |surface| surface.distance)
    });
    link(grid, |start, end| {
        let [a, b] = [start, end].map(|node| clearances[grid.number(node) as usize]);
        let offset = grid.place(end) - grid.place(start);
        // With this much room at both ends, no obstacle can touch the body in between.
        let safe_clearance = radius.hypot(0.5 * offset.length());
        a.min(b) >= safe_clearance
            || (a.min(b) > radius && passes(obstacles, grid.place(start), offset, radius))
    })
}

fn for_each_node<T: Send>(grid: &RouteGrid, work: impl Fn(IVec2) -> T + Sync) -> Vec<T> {
    (0..grid.nodes).into_par_iter().with_min_len(4096).map(|at| work(grid.node(at))).collect()
}

/// A diagonal is open only if all four sides of its square are, so no corner is cut.
fn link(grid: &RouteGrid, is_clear: impl Fn(IVec2, IVec2) -> bool + Sync) -> Vec<u8> {
    // Each pair of nodes is tested once, from its lower end, so links are the same both ways.
    let forward_links: Vec<u8> = for_each_node(grid, |node| {
        let bit = |direction: usize| {
            let next = node + STEPS[direction];
            u8::from(grid.holds(node) && grid.holds(next) && is_clear(node, next)) << direction
        };
        bit(0) | bit(1) | bit(4) | bit(5)
    });
    let has_forward_link = |node, direction: usize| {
        grid.holds(node) && forward_links[grid.number(node) as usize] >> direction & 1 != 0
    };
    let joins = |node: IVec2, direction: usize| match direction & 2 {
        0 => has_forward_link(node, direction),
        _ => has_forward_link(node + STEPS[direction], direction - 2),
    };
    for_each_node(grid, |node| {
        let straight = [0, 1, 2, 3].map(|side| joins(node, side));
        (0..4).filter(|&side| straight[side]).fold(0, |links, side| {
            let next = (side + 1) % 4;
            let is_square = straight[next]
                && joins(node + STEPS[side], next)
                && joins(node + STEPS[next], side);
            links | 1 << side | u8::from(is_square && joins(node, 4 + side)) << (4 + side)
        })
    })
}

/// Whether a ball can go `offset` from `start`.
pub(crate) fn passes(obstacles: &Obstacles, start: Vec3, offset: Vec3, radius: f32) -> bool {
    let (direction, length) = (offset.normalize_or_zero(), offset.length());
    // A convex piece lies wholly behind the plane at its nearest point.
    let misses = |piece: Piece| {
        let mut travelled = 0.0;
        for _ in 0..MAX_ADVANCES {
            let surface = piece.closest(direction * travelled, false);
            let (gap, closing) = (surface.distance - radius, -surface.normal.dot(direction));
            if gap <= 0.0 || gap > closing * (length - travelled) {
                return gap > 0.0;
            }
            travelled += gap / closing;
        }
        false
    };
    let (mut clear, zero) = (true, Vec3::ZERO);
    let around = [offset.min(zero) - radius, offset.max(zero) + radius];
    obstacles.search(start, around, &SearchBudget::unlimited(), |piece, _| {
        clear = clear && misses(piece)
    });
    clear
}
