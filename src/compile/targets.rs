//! What a scene's targets need worked out in each step.

use super::population::Population;
use crate::scene::Scene;
use crate::scene::reading::Diagnostic;
use glam::Vec3;

const MAX_TRACKED: usize = 256;
const MAX_MARKERS: usize = 256;
/// A node of a group's tree with no more members than this is scanned, not opened.
pub(crate) const LEAF_MEMBERS: u32 = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Targets {
    /// The ids of the agents that are aimed at.
    pub tracked: Vec<u32>,
    pub groups: Vec<GroupTargets>,
    /// Leaves in the trees of all groups.
    pub tree_cells: u32,
    /// The most agents that can be in those trees.
    pub searched_members: u32,
    pub markers: Vec<(String, Vec3)>,
    /// The fixed points that are aimed at.
    pub points: Vec<Vec3>,
    /// Whether any target is the agent's own goal.
    pub(super) aims_at_goals: bool,
    /// Where a marker starts, in a scene that places none.
    unplaced_marker: Option<Vec3>,
    has_sources: bool,
    volume: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GroupTargets {
    /// Whether its centre or its bounds are wanted.
    pub surveyed: bool,
    /// Present if its nearest member is wanted.
    pub tree: Option<Tree>,
    count: u32,
    /// The count before any scaling, which the ids in the scene's text refer to.
    written_count: u32,
}

/// A complete quadtree (an octree in a volume) over a group's bounds, with leaves in Morton order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree {
    pub first_cell: u32,
    pub depth: u32,
}

impl Targets {
    pub fn new(scene: &Scene, counts: &[u32]) -> Self {
        let written = scene.scaling.as_ref().map(|scaling| &scaling.written_counts[..]);
        let written = written.filter(|written| written.len() == counts.len());
        let groups = counts.iter().zip(written.unwrap_or(counts));
        let middle = scene.world.origin.get() + scene.world.size.get() / 2.0;
        Self {
            groups: groups
                .map(|(&count, &written_count)| GroupTargets {
                    count,
                    written_count,
                    ..Default::default()
                })
                .collect(),
            markers: scene.marker.iter().map(|(name, at)| (name.clone(), at.get())).collect(),
            unplaced_marker: scene.marker.is_empty().then_some(middle),
            has_sources: !scene.source.is_empty(),
            volume: scene.world.is_volume(),
            ..Self::default()
        }
    }

    /// Whether any target moves with other agents, so that each step must find it.
    pub fn need_a_survey(&self) -> bool {
        !self.tracked.is_empty() || self.groups.iter().any(|it| it.surveyed || it.tree.is_some())
    }

    /// The fixed points and the markers that are aimed at.
    pub fn places(&self) -> impl Iterator<Item = Vec3> {
        self.points.iter().copied().chain(self.markers.iter().map(|(_, at)| *at))
    }

    pub fn add_point(&mut self, point: Vec3) {
        if self.points.last() != Some(&point) {
            self.points.push(point);
        }
    }

    pub fn track(&mut self, written_id: u32) -> Result<u32, Diagnostic> {
        let id = self.scaled_id(written_id)?;
        let index = self.tracked.iter().position(|&known| known == id).unwrap_or_else(|| {
            self.tracked.push(id);
            self.tracked.len() - 1
        });
        if index >= MAX_TRACKED {
            return Err(Diagnostic::new(format!(
                "a scene aims at no more than {MAX_TRACKED} single agents"
            )));
        }
        Ok(index as u32)
    }

    pub fn scaled_id(&self, written_id: u32) -> Result<u32, Diagnostic> {
        let (mut rank, mut first) = (written_id, 0);
        for group in &self.groups {
            if rank < group.written_count {
                return Ok(first + rank.min(group.count.saturating_sub(1)));
            }
            rank -= group.written_count;
            first += group.count;
        }
        if self.has_sources {
            return Ok(first.saturating_add(rank).min(u32::MAX - 1));
        }
        let help = format!("ids count from 0, and the scene has {} agents", written_id - rank);
        Err(Diagnostic::new(format!("there is no agent {written_id}")).help(help))
    }

    pub fn search(&mut self, group: usize) {
        self.groups[group].tree = Some(Tree { first_cell: 0, depth: 0 });
    }

    /// Sizes the trees for the most members that their groups can have.
    pub fn size_trees(&mut self, population: &Population) {
        let (children, deepest): (u32, _) = if self.volume { (8, 7) } else { (4, 11) };
        let everyone = self.groups.iter().map(|group| group.count).sum::<u32>() + population.room;
        for (group, index) in self.groups.iter_mut().zip(0..) {
            let Some(tree) = &mut group.tree else { continue };
            let grows = population.can_grow(index);
            let most = if grows { everyone } else { group.count };
            let is_enough = |depth: &u32| children.pow(*depth) * LEAF_MEMBERS >= most;
            *tree = Tree {
                first_cell: self.tree_cells,
                depth: (0..deepest).find(is_enough).unwrap_or(deepest),
            };
            group.surveyed |= tree.depth > 0;
            self.tree_cells += children.pow(tree.depth);
            self.searched_members = everyone.min(self.searched_members + most);
        }
    }

    pub fn marker(&mut self, name: &str) -> Result<u32, Diagnostic> {
        let names: Vec<&String> = self.markers.iter().map(|(name, _)| name).collect();
        let index = match (names.iter().position(|known| *known == name), self.unplaced_marker) {
            (Some(index), _) => index,
            (None, None) => return Err(Diagnostic::unknown("marker", name, &names)),
            (None, Some(middle)) => {
                self.markers.push((name.to_owned(), middle));
                self.markers.len() - 1
            }
        };
        if self.markers.len() > MAX_MARKERS {
            return Err(Diagnostic::new(format!("a scene has at most {MAX_MARKERS} markers")));
        }
        Ok(index as u32)
    }
}
