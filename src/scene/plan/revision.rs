//! The plan of a scene that takes over from a running one.

use super::{Plan, routes::Routes};
use crate::Error;
use crate::scene::{Goal, Scene, Start};
use glam::Vec3;

impl Plan {
    /// The plan for going on with `scene` after `step`; none if that starts with other agents.
    pub fn revised(&self, scene: &Scene, step: u32) -> Result<Option<Self>, Error> {
        let plan = Self::resolve(scene.clone(), Some(self.turnover.room));
        let mut plan = plan.map_err(|fault| scene.explain(fault))?;
        if !plan.has_the_agents_of(self) {
            return Ok(None);
        }
        plan.cases = plan.cases.or(self.cases);
        plan.arsenal.keep_charts_of(&self.arsenal);
        plan.turnover.continue_from(&self.turnover.sources, step);
        plan.routes = Routes::new(&plan, Some(self))?;
        Ok(Some(plan))
    }

    /// Whether the agents, with their seats and projectiles, are the same and start the same.
    fn has_the_agents_of(&self, old: &Self) -> bool {
        let sizes = |plan: &Self| (plan.seed, plan.agent_count, plan.event_capacity());
        let seating = |plan: &Self| {
            let all = &plan.formations;
            let shapes = all.records.iter().map(|it| (it.kind, it.squads, it.seats, it.overwatch));
            (Vec::from_iter(shapes), all.member_of.clone(), all.leaders.clone())
        };
        let berths =
            |plan: &Self| Vec::from_iter(plan.arsenal.guns.iter().map(|gun| gun.slots_in_a_berth));
        let same_starts = |group: usize| {
            let [new, was] = [self, old].map(|plan| &plan.scene.group[group]);
            let row =
                |start: &Start| (start.position, start.velocity, start.orientation, start.goal);
            let shares_a_goal = [self, old].iter().all(|plan| plan.shared_goal(group).is_some());
            new.agents.iter().flatten().map(row).eq(was.agents.iter().flatten().map(row))
                && format!("{:?}", new.spawn) == format!("{:?}", was.spawn)
                && (shares_a_goal || format!("{:?}", new.goal) == format!("{:?}", was.goal))
        };
        self.counts == old.counts
            && sizes(self) == sizes(old)
            && seating(self) == seating(old)
            && berths(self) == berths(old)
            && self.map == old.map
            && (self.map.is_none() || self.origin == old.origin)
            && (0..self.counts.len()).all(same_starts)
    }

    /// Whether the world and all that is solid in it are the same.
    pub(super) fn has_the_walls_of(&self, old: &Self) -> bool {
        let [new_pieces, old_pieces]: [&[u32]; 2] =
            [self, old].map(|plan| bytemuck::cast_slice(&plan.obstacles.pieces));
        (self.origin, self.size) == (old.origin, old.size) && new_pieces == old_pieces
    }

    /// Whether every agent fits wherever it did.
    pub fn has_the_space_of(&self, old: &Self) -> bool {
        let mut groups = self.groups.iter().zip(&old.groups);
        self.has_the_walls_of(old) && groups.all(|(a, b)| a.limits.radius == b.limits.radius)
    }

    /// The point that is the goal of a whole group.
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

    /// None for an agent that came later.
    pub fn group_at_the_start(&self, id: u32) -> Option<usize> {
        (0..self.counts.len()).find(|&group| id < self.first_id(group + 1))
    }

    pub fn move_marker(&mut self, index: usize, place: Vec3) {
        self.targets.markers[index].1 = place;
        self.target_points[self.targets.points.len() + index] = place;
    }
}
