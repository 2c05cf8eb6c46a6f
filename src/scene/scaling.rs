//! The same scene with more or fewer agents.

use super::reading::{Argument, Fault, Rule, Value};
use super::{GeneratedMap, MapSource, Obstacle, Scene, plan::Plan};
use crate::Error;
use crate::formats::Map;

/// The sizes of the groups before the scene was first scaled, by which `{ agent = ID }` counts;
/// and the number of agents that it was last scaled to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unscaled(pub Vec<u32>, pub Option<u32>);

impl Unscaled {
    pub fn argument(&self) -> Argument {
        Argument::Absent
    }
}

impl Scene {
    /// This scene with `agents` agents at the same density: the world and every place in it grow or
    /// shrink, while speeds and the agents' own radii stay. Agents that are listed one by one keep
    /// their number, and no other group falls below one.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] if the scene is wrong, needs more agents than that, or has a map that
    /// cannot grow to fit.
    pub fn scaled(&self, agents: u32) -> Result<Self, Error> {
        let plan = Plan::without_routes(self)?;
        let before = plan.first_id(plan.own_groups);
        let is_free = |index: &usize| self.group[*index].is_scalable() && plan.counts[*index] > 0;
        let mut free: Vec<usize> = (0..self.group.len()).filter(is_free).collect();
        let free_before: u32 = free.iter().map(|&index| plan.counts[index]).sum();
        let fixed = before - free_before;
        let least = fixed + free.len() as u32;
        if agents < least || (free.is_empty() && agents != fixed) {
            let cause = match free.is_empty() {
                true if fixed == 0 => "it starts with none".into(),
                true => format!("it lists its {fixed} agents one by one"),
                false => format!("its groups need at least {least}"),
            };
            let fault =
                Fault::new(format!("the scene cannot be scaled to {agents} agents: {cause}"));
            return Err(self.explain(fault.at("group")));
        }

        if matches!(self.world.map, Some(MapSource::File(_))) && agents != before {
            let fault =
                Fault::new("the scene cannot be scaled: its map is a file, of a fixed size");
            let fault = fault.help("set a group's `count` instead, or use a generated map");
            return Err(self.explain(fault.at("map").at("world")));
        }

        let mut scene = self.clone();
        if scene.unscaled.0.len() != plan.counts.len() {
            scene.unscaled.0 = plan.counts.clone();
        }
        scene.unscaled.1 = Some(agents);
        let (mut left, mut left_before) = (agents - fixed, free_before);
        free.sort_by_key(|&index| plan.counts[index]);
        for (done, &index) in free.iter().enumerate() {
            let share = f64::from(plan.counts[index]) / f64::from(left_before);
            let groups_after = (free.len() - done - 1) as u32;
            let count = ((share * f64::from(left)).round() as u32).clamp(1, left - groups_after);
            scene.group[index].count = Some(count);
            left -= count;
            left_before -= plan.counts[index];
        }
        let growth = f64::from(agents.max(1)) / f64::from(before.max(1));
        scene.scale(Rule::Any, if plan.volume { growth.cbrt() } else { growth.sqrt() } as f32);
        for obstacle in &mut scene.obstacle {
            if let Obstacle::Scatter(scatter) = obstacle {
                scatter.count = (f64::from(scatter.count) * growth).round() as u32;
            }
        }
        scene.max_agents =
            self.max_agents.map(|most| ((f64::from(most) * growth) as u32).max(agents));
        if let Some(MapSource::Generated(GeneratedMap::City(city))) = &scene.world.map {
            let ([width, height], most) = (city.size.0, Map::MAX_SIDE);
            if width.max(height) > most {
                let cause = format!(
                    "the scene cannot be scaled to {agents} agents: \
                     its map would be {width}×{height}, and a map is at most {most}×{most}"
                );
                return Err(self.explain(Fault::new(cause).at("map").at("world")));
            }
            scene.world.size = [width as f32, height as f32].into();
        }
        Ok(scene)
    }
}
