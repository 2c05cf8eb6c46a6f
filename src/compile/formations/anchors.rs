//! Each formation's anchors are the agents of a hidden group, so that every behaviour can steer
//! them.

use crate::compile::{LimitRanges, census::MAX_GROUPS, population::expected_room};
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{
    Align, Arrive, Behaviour, Formation, FormationKind, Group, Pattern, Scene, Target,
};

/// One shader invocation loops over a whole squad a few times, and must stay clear of drivers'
/// limits on loops.
const MAX_SLOTS: u32 = 4096;
/// Each member of an emergent formation looks at all the others.
const MAX_EMERGENT_SLOTS: u32 = 1024;
/// The least slots of a squad that a source or the host can add to, unless the scene gives
/// `squad_size`.
const DEFAULT_SLOTS_IF_GROWING: u32 = 256;
const MAX_SPARE_SLOTS: u64 = 1 << 21;

/// Who is in a formation, and how many slots there are for them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Membership {
    /// Indices of groups, hidden ones included.
    pub members: Vec<usize>,
    pub squads: u32,
    /// How many of those, at the end, start empty and wait for the agents of sources.
    pub spare: u32,
    pub slots: u32,
    /// How many formations are nested below it.
    pub depth: u32,
}

impl Scene {
    /// Appends a group of anchors for each formation, and moves the formation's behaviours to that
    /// group to be bound there.
    pub(crate) fn add_anchor_groups(&mut self) -> Result<Vec<Membership>, Diagnostic> {
        let own_groups = self.group.len();
        if self.formation.is_empty() {
            return Ok(Vec::new());
        }
        if own_groups + self.formation.len() > MAX_GROUPS {
            return Err(Diagnostic::new(format!(
                "a scene holds at most {MAX_GROUPS} groups and formations"
            ))
            .at("formation"));
        }
        let mut memberships = Vec::new();
        for index in 0..self.formation.len() {
            let members =
                self.member_groups(index, &memberships).within(index).within("formation")?;
            memberships.push(Membership { members, ..Membership::default() });
        }
        for (index, formation) in self.formation.iter().enumerate() {
            let depth = depth_of(index, &memberships, own_groups, &mut Vec::new());
            let cause = format!("the formation `{}` contains itself", formation.name);
            memberships[index].depth = depth
                .ok_or_else(|| Diagnostic::new(cause).at("members").at(index).at("formation"))?;
            let is_taken = self.group.iter().any(|group| group.name == formation.name);
            self.group
                .push(Group::new(formation.name.clone() + if is_taken { " anchors" } else { "" }));
        }

        for index in innermost_first(&memberships) {
            let has_source =
                |group: &Group| self.source.iter().any(|source| source.group == group.name);
            let mut count = 0;
            for &member in &memberships[index].members {
                let group = &self.group[member];
                count += u64::from(group.size(has_source(group)).within(member).within("group")?);
            }
            let members = Vec::from_iter(
                memberships[index].members.iter().map(|&member| &self.group[member]),
            );
            let formation = &self.formation[index];
            // `max_agents` without a source means that the host will add agents.
            let host_may_add = self.max_agents.is_some() && self.source.is_empty();
            let has_own_group =
                memberships[index].members.iter().any(|&member| member < own_groups);
            let grows =
                members.iter().any(|group| has_source(group)) || (host_may_add && has_own_group);
            let leaders_group = formation.leader.and_then(|id| self.group_with_written_id(id));
            count += u64::from(
                leaders_group.is_some_and(|group| !memberships[index].members.contains(&group)),
            );
            let (squads, slots) = count_squads_and_slots(formation, count, grows)
                .within(index)
                .within("formation")?;
            let spare = self.count_spare_squads(index, &memberships, count, squads);
            let (membership, squads) = (&mut memberships[index], squads + spare);
            (membership.squads, membership.spare, membership.slots) = (squads, spare, slots);
            let name = self.group[own_groups + index].name.clone();
            self.group[own_groups + index] = anchor_group(name, formation, &members, squads);
        }
        for &member in memberships.iter().flat_map(|membership| &membership.members) {
            if self.group[member].steer.is_empty() {
                let mut align_with_slot = Align::new();
                align_with_slot.target = Some(Target::slot());
                self.group[member].steer = vec![
                    Behaviour::new(Arrive::new(Target::slot())),
                    Behaviour::new(align_with_slot),
                ];
            }
        }
        for formation in &mut self.formation {
            (formation.steer, formation.goal) = (Vec::new(), None);
        }
        Ok(memberships)
    }

    /// The squads that a formation needs for what its sources will emit, beyond the `squads` of its
    /// first `members`. The anchors of empty squads would hold up a formation that they were in.
    fn count_spare_squads(
        &self,
        index: usize,
        all: &[Membership],
        members: u64,
        squads: u32,
    ) -> u32 {
        let (formation, anchors) = (&self.formation[index], self.group.len() - all.len() + index);
        let is_fixed = formation.squads.is_some()
            || formation.leader.is_some()
            || all.iter().any(|outer| outer.members.contains(&anchors));
        let Some(size) = formation.squad_size.filter(|_| !is_fixed) else { return 0 };
        let size = u64::from(size.max(1));
        let feeds =
            |name: &String| all[index].members.iter().any(|&it| self.group[it].name == *name);
        let sources = self.source.iter().filter(|source| feeds(&source.group));
        let most = (members + expected_room(sources, self.dt) as u64)
            .min(self.max_agents.map_or(u64::MAX, u64::from));
        let needed = most.div_ceil(size).saturating_sub(squads.into());
        let spare = self.spare_squads.get(index).map_or(needed, |&kept| kept.into());
        spare.min(MAX_SPARE_SLOTS / size) as u32
    }

    fn group_with_written_id(&self, id: u32) -> Option<usize> {
        let size = |index: usize| {
            let written = self.scaling.as_ref().and_then(|it| it.written_counts.get(index));
            written.copied().or(self.group[index].size(true).ok())
        };
        let mut end = 0;
        (0..self.group.len()).find(|&index| {
            end += u64::from(size(index).unwrap_or(0));
            end > u64::from(id)
        })
    }

    fn member_groups(
        &self,
        index: usize,
        earlier: &[Membership],
    ) -> Result<Vec<usize>, Diagnostic> {
        let formation = &self.formation[index];
        if self.formation[..index].iter().any(|other| other.name == formation.name) {
            return Err(Diagnostic::new(format!(
                "there is already a formation named `{}`",
                formation.name
            ))
            .at("name"));
        }
        let groups = self.group.iter().map(|group| &group.name);
        let names = Vec::from_iter(groups.chain(self.formation.iter().map(|other| &other.name)));
        let mut members = Vec::new();
        for (at, name) in formation.members.0.iter().enumerate() {
            let member = names.iter().position(|known| *known == name);
            let member = member.ok_or_else(|| {
                Diagnostic::unknown("group or formation", name, &names).at(at).at("members")
            })?;
            if earlier
                .iter()
                .flat_map(|membership| &membership.members)
                .chain(&members)
                .any(|&other| other == member)
            {
                return Err(Diagnostic::new(format!("`{name}` is already in a formation"))
                    .at(at)
                    .at("members"));
            }
            members.push(member);
        }
        if members.is_empty() {
            return Err(Diagnostic::new("`members` is empty").at("members"));
        }
        Ok(members)
    }
}

pub(super) fn innermost_first(memberships: &[Membership]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..memberships.len());
    order.sort_by_key(|&index| memberships[index].depth);
    order
}

/// How many formations are nested below this one; `None` if it is among its own members.
fn depth_of(
    index: usize,
    memberships: &[Membership],
    own_groups: usize,
    ancestors: &mut Vec<usize>,
) -> Option<u32> {
    if ancestors.contains(&index) {
        return None;
    }
    ancestors.push(index);
    let mut nested =
        memberships[index].members.iter().filter_map(|member| member.checked_sub(own_groups));
    let depth = nested.try_fold(0, |most, child| {
        Some(most.max(1 + depth_of(child, memberships, own_groups, ancestors)?))
    });
    ancestors.pop();
    depth
}

/// The number of squads, and of slots in each.
fn count_squads_and_slots(
    formation: &Formation,
    members: u64,
    grows: bool,
) -> Result<(u32, u32), Diagnostic> {
    let patterns = formation.pattern.iter().chain(formation.play.iter().map(|step| &step.pattern));
    let listed = patterns.filter_map(|pattern| match pattern {
        Pattern::Offsets(list) => Some(list.offsets.len() as u64),
        _ => None,
    });
    let per_squad = members.div_ceil(formation.squads.unwrap_or(1).max(1).into());
    let size = formation
        .squad_size
        .map_or(per_squad.max(if grows { DEFAULT_SLOTS_IF_GROWING.into() } else { 1 }), u64::from);
    let squads =
        formation.squads.map_or(members.div_ceil(size.max(1)), u64::from).clamp(1, 100_000_000);
    let slots = listed.fold(size, u64::min).max(1);

    let most =
        if formation.kind == FormationKind::Emergent { MAX_EMERGENT_SLOTS } else { MAX_SLOTS };
    if slots > u64::from(most) {
        let diagnostic =
            Diagnostic::new(format!("a squad of this kind has at most {most} slots, not {slots}"));
        return Err(diagnostic
            .help("split it with `squad_size`, and nest the squads in another formation")
            .at("squad_size"));
    }
    // A slot's number is kept in a float.
    if squads * slots > 1 << 24 {
        return Err(Diagnostic::new("a formation has at most 16,777,216 slots").at("squad_size"));
    }
    if squads > 1 && formation.leader.is_some() {
        return Err(Diagnostic::new("a formation with a `leader` is one squad").at("leader"));
    }
    Ok((squads as u32, slots as u32))
}

fn anchor_group(name: String, formation: &Formation, members: &[&Group], squads: u32) -> Group {
    let most = |of: fn(&LimitRanges) -> f32| {
        let found = members.iter().map(|group| of(&LimitRanges::new(group))).fold(0.0, f32::max);
        // An out-of-range limit is reported by the member group's own check, not here.
        found.min(1e9)
    };
    let mut group = Group::new(name);
    group.count = Some(squads);
    group.radius = formation.radius.unwrap_or(most(|it| it.radius[0] + it.radius[1])).into();
    group.max_speed =
        formation.max_speed.unwrap_or(0.8 * most(|it| it.max_speed[0] + it.max_speed[1])).into();
    let acceleration = most(LimitRanges::least_acceleration);
    group.max_acceleration = Some(formation.max_acceleration.unwrap_or(0.5 * acceleration).into());
    (group.goal, group.steer) = (formation.goal.clone(), formation.steer.clone());
    group
}
