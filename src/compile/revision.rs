//! Planning a live change to a running scene.

use super::{Plan, routes::Routes};
use crate::Error;
use crate::scene::{Goal, Scene};
use glam::Vec3;

impl Plan {
    /// The plan for continuing with `scene` after `step`; `None` if `scene` starts with other
    /// agents.
    pub fn revised(&self, scene: &Scene, step: u32) -> Result<Option<Self>, Error> {
        let mut scene = scene.clone();
        scene.spare_squads = self.formations.memberships.iter().map(|it| it.spare).collect();
        let mut plan = Self::keeping_room(&scene, Some(self.population.room))?;
        if !plan.has_same_agents(self) {
            return Ok(None);
        }
        plan.features = plan.features.or(self.features);
        plan.weapons.keep_landing_grids_of(&self.weapons);
        plan.population.continue_from(&self.population.sources, step);
        plan.advance_to(step);
        plan.routes = Routes::new(&plan, Some(self))?;
        Ok(Some(plan))
    }

    /// Whether the agents, with their slots and projectiles, are the same and start the same.
    fn has_same_agents(&self, old: &Self) -> bool {
        let sizes = |plan: &Self| (plan.seed, plan.census.capacity, plan.event_capacity());
        let squads = |plan: &Self| {
            let all = &plan.formations;
            let shapes = all.records.iter().map(|it| (it.kind, it.squads, it.slots, it.overwatch));
            (Vec::from_iter(shapes), all.member_of.clone(), all.leaders.clone())
        };
        let pool_blocks = |plan: &Self| {
            Vec::from_iter(plan.weapons.of_groups.iter().map(|weapon| weapon.block_size))
        };
        let waiting_sources = |plan: &Self| {
            let sources = plan.population.sources.iter().map(|source| source.tries > 0);
            plan.population.waits().then(|| Vec::from_iter(sources))
        };
        let same_starts = |group: usize| {
            let [new, was] = [self, old].map(|plan| &plan.scene.group[group]);
            let shares_a_goal = [self, old].iter().all(|plan| plan.shared_goal(group).is_some());
            new.agents.iter().flatten().eq(was.agents.iter().flatten())
                && new.attributes == was.attributes
                && new.spawn == was.spawn
                && (shares_a_goal || new.goal == was.goal)
        };
        self.census.counts == old.census.counts
            && sizes(self) == sizes(old)
            && squads(self) == squads(old)
            && pool_blocks(self) == pool_blocks(old)
            && self.map == old.map
            && self.obstacles.floor == old.obstacles.floor
            && waiting_sources(self) == waiting_sources(old)
            && (self.map.is_none() || self.space.origin == old.space.origin)
            && (0..self.census.counts.len()).all(same_starts)
    }

    /// Whether the world and all that is solid in it are the same.
    pub(super) fn has_same_obstacles(&self, old: &Self) -> bool {
        let [new_pieces, old_pieces]: [&[u32]; 2] =
            [self, old].map(|plan| bytemuck::cast_slice(&plan.obstacles.pieces));
        (self.space.origin, self.space.size) == (old.space.origin, old.space.size)
            && new_pieces == old_pieces
            && self.obstacles.traits == old.obstacles.traits
    }

    /// Whether the world, the obstacles and the agents' radii are unchanged, so that every agent
    /// still fits where it is.
    pub fn has_same_space(&self, old: &Self) -> bool {
        let mut groups = self.groups.iter().zip(&old.groups);
        self.has_same_obstacles(old) && groups.all(|(a, b)| a.limits.radius == b.limits.radius)
    }

    /// The goal of a group whose agents all have the same fixed point.
    pub fn shared_goal(&self, group: usize) -> Option<Vec3> {
        let group = &self.scene.group[group];
        let Some(Goal::Point(point)) = &group.goal else { return None };
        group.agents.iter().flatten().all(|start| start.goal.is_none()).then(|| point.get())
    }

    /// The groups whose shared goal has moved, and where to.
    pub fn goals_moved_since(&self, old: &Self) -> Vec<(usize, Vec3)> {
        let goals = (0..self.groups.len()).filter_map(|at| Some((at, self.shared_goal(at)?)));
        goals.filter(|&(group, goal)| old.shared_goal(group) != Some(goal)).collect()
    }
}
