//! One route field: where it ends, and its plain solution on the CPU.

use super::{FIRST_GOAL_NODE, Routes};
use crate::compile::Plan;
use crate::geometry::obstacles::{Obstacles, Piece, SearchBudget};
use crate::geometry::routes::{dijkstra::Ways, links, regions};
use glam::{IVec2, Vec3};
use std::sync::{Arc, Mutex, PoisonError};

/// A goal within this share of a cell of a surface lies on it.
const FACE_TOLERANCE: f32 = 2e-3;

/// What, beside its ends, makes a field what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Traveller {
    pub body: u32,
    /// Whether a region with none of the field's ends gets its nearest nodes as ends.
    pub or_nearest: bool,
}

impl Traveller {
    pub fn word(self) -> u32 {
        self.body | u32::from(self.or_nearest) << 31
    }

    pub fn from_word(word: u32) -> Self {
        Self { body: word & !(1 << 31), or_nearest: word >> 31 != 0 }
    }
}

/// The goal node and the body that a field was solved for, and its directions.
type Solved = ([u32; 2], Arc<[u32]>);

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub traveller: Traveller,
    /// The nodes that it leads to; none for a moving goal.
    pub ends: Vec<u32>,
    /// The CPU's cached solution.
    solved: Arc<Mutex<Option<Solved>>>,
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        (self.traveller, &self.ends) == (other.traveller, &other.ends)
    }
}

impl Field {
    pub fn new(traveller: Traveller, ends: Vec<u32>) -> Self {
        Self { traveller, ends, solved: Arc::default() }
    }

    /// A hash that tells it from the other fields which may take its place.
    pub fn key(&self) -> u32 {
        let words = [&[self.traveller.word()][..], &self.ends].concat();
        crc32fast::hash(bytemuck::cast_slice(&words))
    }
}

impl Routes {
    /// The ways that are open to a body, with no crowds.
    pub fn ways(&self, body: u32) -> Ways<'_> {
        let nodes = self.grid.nodes as usize;
        Ways {
            grid: &self.grid,
            links: &self.links[body as usize * nodes..][..nodes],
            delays: &[],
            zone_delays: &self.zone_delays,
            jumps: self.jump_links.get(body as usize).map_or(&[], Vec::as_slice),
        }
    }

    /// The directions of a field that knows no crowds, solved when they are first wanted.
    pub fn directions(&self, field: u32, goal_node: u32, layout: u32) -> Arc<[u32]> {
        let (field, body) = (field as usize, self.traveller_of(field as usize, layout).body);
        let mut cached = self.fields[field].solved.lock().unwrap_or_else(PoisonError::into_inner);
        cached.take_if(|(known, _)| *known != [goal_node, body]);
        let ways = self.ways(body);
        let solve = || ways.directions(&ways.lengths(&self.ends_of(field, goal_node, layout)));
        cached.get_or_insert_with(|| ([goal_node, body], solve().into())).1.clone()
    }

    /// All the nodes that a field leads to, given where a moving goal is.
    pub fn ends_of(&self, field: usize, goal_node: u32, layout: u32) -> Vec<u32> {
        let (traveller, field) = (self.traveller_of(field, layout), &self.fields[field]);
        let moved = goal_node.checked_sub(FIRST_GOAL_NODE).filter(|&node| node < self.grid.nodes);
        let ends = if field.ends.is_empty() { Vec::from_iter(moved) } else { field.ends.clone() };
        let goals = Vec::from_iter(ends.iter().map(|&end| self.grid.node(end)));
        if goals.is_empty() {
            return ends;
        }
        self.with_nearest_ends(traveller, ends, |node| {
            let squared = |goal: &IVec2| (node - *goal).abs().as_uvec2().length_squared();
            goals.iter().map(squared).min().unwrap_or_default()
        })
    }

    /// `gap` is a node's squared distance from the goal.
    pub fn with_nearest_ends(
        &self,
        Traveller { body, or_nearest }: Traveller,
        mut ends: Vec<u32>,
        gap: impl Fn(IVec2) -> u32,
    ) -> Vec<u32> {
        let nodes = self.grid.nodes as usize;
        if let Some(regions) = self.regions.get(body as usize * nodes..).filter(|_| or_nearest) {
            regions::add_nearest_ends(self.ways(body), &regions[..nodes], &mut ends, gap);
        }
        ends
    }

    /// The node that stands for `goal`: its end node, or else the nearest if that will do.
    pub fn goal_node(&self, plan: &Plan, traveller: Traveller, goal: Vec3) -> Option<u32> {
        let goal = if plan.space.wraps { plan.space.wrapped(goal) } else { goal };
        let nearest = || self.grid.number(self.grid.nearest_node(goal));
        let has_nearest = traveller.or_nearest && self.grid.nodes > 0;
        self.end_node(plan, traveller.body, goal).or_else(|| has_nearest.then(nearest))
    }

    /// The node at which routes to `goal` end; none if the body cannot get near it.
    pub fn end_node(&self, plan: &Plan, body: u32, goal: Vec3) -> Option<u32> {
        let Ways { grid, links, .. } = self.ways(body);
        if grid.nodes == 0 {
            return None;
        }
        let obstacles = self.obstacles_of(body);
        let goal = if plan.space.wraps { plan.space.wrapped(goal) } else { goal };
        let goal = off_faces(obstacles, goal, grid.cell_size);
        if obstacles.blocks(goal, 0.0) {
            return None;
        }
        let epsilon = 1e-3 * grid.cell_size;
        let node = grid.entry_node(goal, self.spacing(body) as i32, |node, offset| {
            // Stopping just short admits a goal that lies on a surface.
            let back = -offset.clamp_length_max((offset.length() - 20.0 * epsilon).max(0.0));
            links[grid.number(node) as usize] != 0
                && links::passes(obstacles, grid.place(node), back, epsilon)
                && !obstacles.blocks(grid.place(node), 0.0)
        })?;
        Some(grid.number(node))
    }
}

/// Moves a point on the face of something solid just outside it, whichever way it was rounded.
fn off_faces(obstacles: &Obstacles, point: Vec3, cell_size: f32) -> Vec3 {
    let tolerance = FACE_TOLERANCE * cell_size + obstacles.skin(point, 0.0, 0.0);
    let (mut outward, around) = (Vec3::ZERO, [-tolerance, tolerance].map(Vec3::splat));
    obstacles.search(point, around, &SearchBudget::unlimited(), |piece, _| {
        let surface = piece.closest(Vec3::ZERO, false);
        let is_on_it = surface.distance.abs() < tolerance;
        if is_on_it && piece.kind == Piece::EDGE {
            outward += Vec3::Z.cross(piece.b - piece.a).normalize_or_zero();
        } else if is_on_it && (piece.is_box() || piece.radius > tolerance) {
            outward += surface.normal;
        }
    });
    point + outward.normalize_or_zero() * 2.0 * tolerance
}
