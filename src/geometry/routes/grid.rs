//! The lattice of nodes that routes run over. Twin of `shaders/routes/grid.wgsl`.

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

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct RouteGrid {
    /// The place of the first node.
    pub origin: Vec2,
    pub cell_size: f32,
    /// The distance within which an agent can take a point of its route as a waypoint.
    pub horizon: f32,
    /// The last node in use. Rows and columns are padded to whole tiles with closed nodes.
    pub last: IVec2,
    pub columns: u32,
    /// Zero in a scene with nothing solid.
    pub nodes: u32,
    /// Crowds are measured in square patches of so many nodes a side.
    pub patch_side: u32,
    pub patch_columns: u32,
    padding: [u32; 2],
}

impl RouteGrid {
    pub fn with_nodes(origin: Vec2, cell_size: f32, counts: UVec2) -> Self {
        let padded = counts.map(|count| count.next_multiple_of(TILE));
        let (last, nodes) = (counts.as_ivec2() - 1, padded.element_product());
        let columns = padded.x;
        Self { origin, cell_size, horizon: 1e30, last, columns, nodes, ..Self::zeroed() }
            .with_patches(1)
    }

    pub fn with_patches(self, patch_side: u32) -> Self {
        Self { patch_side, patch_columns: self.columns.div_ceil(patch_side), ..self }
    }

    pub fn patches(&self) -> u32 {
        self.patch_columns * (self.nodes / self.columns).div_ceil(self.patch_side)
    }

    pub fn patch_of(&self, node: IVec2) -> usize {
        let place = node.as_uvec2() / self.patch_side;
        (place.y * self.patch_columns + place.x) as usize
    }

    pub fn nearest_node(&self, point: Vec3) -> IVec2 {
        // Not 0.5: a point midway between two nodes must get the same one however a GPU divides.
        let node = ((point.truncate() - self.origin) / self.cell_size + 0.51).floor();
        node.as_ivec2().clamp(IVec2::ZERO, self.last)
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

    /// The nearest of the 5 × 5 nodes round `point` that `admits` accepts, given the node and the
    /// offset to it. Failing that, the same among nodes `spacing` apart. Twin of
    /// `shaders/routes/entry.wgsl`.
    pub fn entry_node(
        &self,
        point: Vec3,
        spacing: i32,
        admits: impl Fn(IVec2, Vec3) -> bool,
    ) -> Option<IVec2> {
        let middle = self.nearest_node(point);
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
