//! Route fields for the goals that the host sets. They come after the scene's own fields, and keep
//! their indices.

use super::{Ends, Field, NO_FIELD, Routes, Traveller};
use crate::agent::State;
use crate::compile::{AgentField, Plan};
use crate::scene::reading::Diagnostic;
use glam::Vec3;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The key in `State::shared` for the traveller and end node of each host field. Their order is
/// saved because agents remember a field by its index.
pub(crate) const HOST_FIELDS: &str = "host_fields";

#[derive(Clone, Copy, Debug)]
pub(crate) struct GivenGoal {
    /// The group of its agent, if that is known.
    pub group: Option<usize>,
    pub place: Vec3,
}

/// The goals and route fields that the host had added when a snapshot was taken.
pub(crate) struct HostGoals {
    /// By id, the goals that the scene itself has no route to.
    pub goals: BTreeMap<u32, GivenGoal>,
    pub fields: Vec<Field>,
}

impl Plan {
    /// `None` in a scene where nobody navigates to a goal of their own.
    pub fn host_goals_in(&self, state: &State) -> Option<HostGoals> {
        let routes = self.routes.as_ref().filter(|routes| routes.lead_to_goals(self))?;
        let goal_field = self.memory.find(AgentField::Goal)?;
        let goals = state.agents.iter().enumerate().filter_map(|(index, agent)| {
            let goal = state.memory_of(index)[goal_field.index()];
            let given = GivenGoal { group: Some(agent.group as usize), place: goal.truncate() };
            (goal.w != 0.0 && !routes.expects(&given)).then_some((agent.id, given))
        });
        let words = state.shared.get(HOST_FIELDS).map_or(&[][..], Vec::as_slice);
        let earlier =
            words.as_chunks().0.iter().map(|&[who, end]| (Traveller::from_word(who), end));
        let earlier = earlier.filter(|&(traveller, end)| routes.can_lead(traveller, end));
        let earlier = earlier.map(|(traveller, end)| Field::new(traveller, vec![end])).collect();
        Some(HostGoals { goals: goals.collect(), fields: earlier })
    }
}

/// The key by which the route table sorts and finds a goal: the bits of x and y.
pub(super) fn point_key(point: &Vec3) -> [u32; 2] {
    [point.x.to_bits(), point.y.to_bits()]
}

impl Routes {
    /// Whether anyone needs a field for a goal of their own.
    pub fn lead_to_goals(&self, plan: &Plan) -> bool {
        self.grid.nodes > 0
            && plan.route_requests.iter().any(|request| matches!(request.ends, Ends::Goals))
    }

    /// The host's fields in `old`, or none if the links have changed since.
    pub fn host_fields_of<'a>(&self, old: &'a Self) -> impl Iterator<Item = Field> + use<'a> {
        let same_links = self.has_links_of(old);
        old.fields[old.own_fields..].iter().filter(move |_| same_links).cloned()
    }

    fn can_lead(&self, Traveller { body, or_nearest }: Traveller, node: u32) -> bool {
        body < self.bodies() && node < self.grid.nodes && !(or_nearest && self.regions.is_empty())
    }

    /// Whether the scene itself gives a member of the group this goal.
    pub fn expects(&self, goal: &GivenGoal) -> bool {
        let is_in =
            |own: &[Vec3]| own.binary_search_by_key(&point_key(&goal.place), point_key).is_ok();
        goal.group.is_some_and(|group| is_in(&self.goals[group]))
    }

    /// The scene's own routes, and those to `goals`. A new field takes the place of one of the
    /// `earlier` that is no longer needed, or else goes at the end.
    pub fn with_goals<'a>(
        &self,
        plan: &Plan,
        goals: impl Iterator<Item = &'a GivenGoal> + Clone,
        earlier: Vec<Field>,
    ) -> Result<Self, Diagnostic> {
        // For each variant: its traveller, and the host's goals with their end nodes.
        let wanted =
            Vec::from_iter(self.each_variant(plan).into_iter().map(|(_, request, traveller)| {
                let group = Some(request.group);
                let is_new = |goal: &&GivenGoal| {
                    (goal.group.is_none() || goal.group == group)
                        && matches!(request.ends, Ends::Goals)
                        && !self.expects(&GivenGoal { group, ..**goal })
                };
                let mut places =
                    Vec::from_iter(goals.clone().filter(is_new).map(|goal| goal.place));
                places.par_sort_unstable_by_key(point_key);
                places.dedup_by_key(|place| point_key(place));
                let end =
                    |place: &Vec3| (point_key(place), self.goal_node(plan, traveller, *place));
                (traveller, places.par_iter().map(end).collect::<Vec<_>>())
            }));
        let needed = BTreeSet::from_iter(wanted.iter().flat_map(|(traveller, goals)| {
            goals.iter().filter_map(|(_, end)| Some((*traveller, (*end)?)))
        }));

        let mut fields = [&self.fields[..self.own_fields], &earlier].concat();
        let key = |field: &Field| (field.ends.len() == 1).then(|| (field.traveller, field.ends[0]));
        let places = fields.iter().zip(0..).filter_map(|(field, at)| Some((key(field)?, at)));
        let mut known = HashMap::<_, usize>::from_iter(places);
        let is_unused = |at: &usize| key(&fields[*at]).is_none_or(|key| !needed.contains(&key));
        let mut unused = Vec::from_iter((self.own_fields..fields.len()).rev().filter(is_unused));
        for &(traveller, end) in &needed {
            known.entry((traveller, end)).or_insert_with(|| {
                let (at, field) =
                    (unused.pop().unwrap_or(fields.len()), Field::new(traveller, vec![end]));
                fields.splice(at..fields.len().min(at + 1), [field]);
                at
            });
        }

        let mut table = self.own_table[..wanted.len()].to_vec();
        for (index, (traveller, goals)) in wanted.iter().enumerate() {
            let ([_, own, count, _], first) = (table[index].map(|word| word as usize), table.len());
            table.extend(&self.own_table[own..own + count]);
            table.extend(goals.iter().map(|&([x, y], end)| {
                [x, y, end.map_or(NO_FIELD, |end| known[&(*traveller, end)] as u32), 0]
            }));
            if !goals.is_empty() {
                table[first..].sort_unstable();
            }
            (table[index][1], table[index][2]) = (first as u32, (table.len() - first) as u32);
        }
        let mut routes = Self { fields, table, ..self.clone() };
        if let Some(refresh) = &mut routes.congestion {
            refresh.fixed_fields = (routes.fields.len() - routes.moving.len()) as u32;
        }
        routes.fit_memory(plan.scene.routes.memory.into())?;
        // The GPU solves none of the new fields, so its batch need not grow.
        routes.batch = routes.batch.min(self.batch);
        Ok(routes)
    }
}
