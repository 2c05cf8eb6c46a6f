//! The lattice of nodes that routes run over. Twin of `shaders/routes/grid.wgsl`.

use crate::scene::reading::Fault;
use crate::scene::{Edges, plan::Plan};
use bytemuck::{Pod, Zeroable};
use glam::{IVec2, UVec2, Vec2, Vec3, ivec2};

pub(crate) const TILE: u32 = 16;
/// Directions 0 to 3 are straight. Direction 4 + n lies between n and the next.
pub(crate) const STEPS: [IVec2; 8] = [
    ivec2(1, 0),
    ivec2(0, 1),
    ivec2(-1, 0),
    ivec2(0, -1),
    ivec2(1, 1),
    ivec2(-1, 1),
    ivec2(-1, -1),
    ivec2(1, -1),
];
const MAX_NODES: f32 = 20e6;
const MAX_SIDE: f32 = 60_000.0;
/// The default cells grow until there are no more nodes than this.
const USUAL_NODES: f32 = 4.3e6;
/// Among more pieces than this, an agent looks only so many cells of their index ahead.
const FEW_PIECES: usize = 64;
const INDEX_CELLS_IN_SIGHT: f32 = 24.0;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct RouteGrid {
    /// The place of the first node.
    pub origin: Vec2,
    pub cell_size: f32,
    /// How far an agent looks.
    pub horizon: f32,
    /// The last node in use. Rows and columns are filled up to whole tiles with closed ones.
    pub last: IVec2,
    pub columns: u32,
    /// Zero in a scene with nothing solid.
    pub nodes: u32,
}

impl RouteGrid {
    pub fn with_nodes(origin: Vec2, cell_size: f32, counts: UVec2) -> Self {
        let padded = counts.map(|count| count.next_multiple_of(TILE));
        let (last, nodes) = (counts.as_ivec2() - 1, padded.element_product());
        Self { origin, cell_size, horizon: 1e30, last, columns: padded.x, nodes }
    }

    /// For bodies of the given `radii`.
    pub fn new(plan: &Plan, radii: &[f32]) -> Result<Self, Fault> {
        let obstacles = &plan.obstacles;
        if obstacles.is_empty() {
            return Ok(Self::zeroed());
        }
        let largest = radii.iter().copied().fold(0.0, f32::max);
        let smallest = radii.iter().copied().fold(largest, f32::min);
        let (mut low, mut size) = (plan.origin.truncate(), plan.size.truncate());
        let given = plan.scene.routes.cell_size;
        let cell_size;
        if plan.map.is_some() {
            // The middle of a passage that is an even number of cells wide lies between cells.
            let is_fine = largest >= 0.5 || !plan.scene.obstacle.is_empty();
            let halves = is_fine && 4.0 * size.element_product() < MAX_NODES * 0.9;
            cell_size = given.unwrap_or(if halves { 0.5 } else { 1.0 });
            (low, size) = (low + 0.5 % cell_size, size - 0.5 % cell_size);
        } else {
            let is_open = plan.edges() == Edges::Open;
            if is_open {
                let (least, most, mut high) = (low - size, low + 2.0 * size, low + size);
                for corner in obstacles.pieces.iter().flat_map(|piece| piece.bounds()) {
                    let corner = corner.truncate().clamp(least, most);
                    (low, high) = (low.min(corner), high.max(corner));
                }
                size = high - low;
            }
            let usual =
                (size.element_product() / USUAL_NODES).sqrt().max(size.max_element() / 16e3);
            cell_size = given.unwrap_or(smallest.max(usual));
            // Room to pass outside whatever is outermost.
            let margin =
                if is_open { ((2.0 * largest / cell_size).ceil() + 2.0) * cell_size } else { 0.0 };
            (low, size) = (low - margin, size + 2.0 * margin);
        }
        let counts = (size / cell_size).floor().max(Vec2::ZERO) + 1.0;
        if counts.element_product() > MAX_NODES || counts.max_element() > MAX_SIDE {
            let cause = format!("routes would need {} by {} nodes", counts.x, counts.y);
            let help = format!(
                "at most {MAX_NODES} fit, and {MAX_SIDE} in a row; raise `cell_size` under [routes]"
            );
            return Err(Fault::new(cause).help(help).at("cell_size"));
        }
        let mut grid = Self::with_nodes(low, cell_size, counts.as_uvec2());
        if obstacles.pieces.len() > FEW_PIECES {
            grid.horizon = (INDEX_CELLS_IN_SIGHT * obstacles.index.stride()).max(8.0 * cell_size);
        }
        Ok(grid)
    }

    pub fn number(&self, node: IVec2) -> u32 {
        node.y as u32 * self.columns + node.x as u32
    }

    pub fn node(&self, number: u32) -> IVec2 {
        UVec2::new(number % self.columns, number / self.columns).as_ivec2()
    }

    pub fn place(&self, node: IVec2) -> Vec3 {
        (self.origin + node.as_vec2() * self.cell_size).extend(0.0)
    }

    pub fn holds(&self, node: IVec2) -> bool {
        node.cmpge(IVec2::ZERO).all() && node.cmple(self.last).all()
    }

    /// The nearest node that `admits`, given the way to it, among 5 × 5; failing that, among 5 × 5
    /// that lie `spacing` apart. Twin of `shaders/routes/entry.wgsl`.
    pub fn entry_node(
        &self,
        point: Vec3,
        spacing: i32,
        admits: impl Fn(IVec2, Vec3) -> bool,
    ) -> Option<IVec2> {
        let middle = ((point.truncate() - self.origin) / self.cell_size + 0.5).floor();
        let middle = middle.as_ivec2().clamp(IVec2::ZERO, self.last);
        let search = |spacing: i32| {
            let (mut best, mut least) = (None, f32::MAX);
            // The middle comes first, since it nearly always wins.
            for at in (12..25).chain(0..12) {
                let node = middle + (ivec2(at % 5, at / 5) - 2) * spacing;
                let offset = self.place(node) - point;
                if offset.length() < least && self.holds(node) && admits(node, offset) {
                    (best, least) = (Some(node), offset.length() * 0.999);
                }
            }
            best
        };
        search(1).or_else(|| (spacing > 1).then(|| search(spacing))?)
    }
}
