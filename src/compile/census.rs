//! How many agents a scene has.

use crate::scene::Scene;
use crate::scene::reading::{Diagnostic, Within};

pub(super) const MAX_AGENTS: u32 = 100_000_000;
/// A set of groups is a 64-bit mask.
pub(super) const MAX_GROUPS: usize = 64;
/// Every row of an output table repeats its group's name.
const MAX_NAME: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Census {
    /// Agents in each group at the start, and their sum.
    pub counts: Vec<u32>,
    pub at_start: u32,
    /// The most agents that can be alive at once.
    pub capacity: u32,
    /// How many of the groups are the scene's own. The rest are the anchors of its formations.
    pub own_groups: usize,
}

impl Census {
    /// The id of a group's first agent.
    pub fn first_id(&self, group: usize) -> u32 {
        self.counts[..group].iter().sum()
    }

    /// The agents at the start, without the anchors.
    pub fn own_agents(&self) -> u32 {
        self.first_id(self.own_groups)
    }

    /// `None` for an agent that was added after the start.
    pub fn group_at_the_start(&self, id: u32) -> Option<usize> {
        (0..self.counts.len()).find(|&group| id < self.first_id(group + 1))
    }
}

/// The agents in each group at the start.
pub(super) fn count_agents(scene: &Scene, own_groups: usize) -> Result<Vec<u32>, Diagnostic> {
    if scene.group.is_empty() {
        let help = "add a [[group]] with a `name` and a `count`";
        return Err(Diagnostic::new("the scene has no group of agents").help(help));
    }
    if scene.group.len() > MAX_GROUPS {
        return Err(
            Diagnostic::new(format!("a scene holds at most {MAX_GROUPS} groups")).at(MAX_GROUPS)
        );
    }
    let mut counts = Vec::new();
    for (index, group) in scene.group.iter().enumerate() {
        if scene.group[..index].iter().any(|earlier| earlier.name == group.name) {
            let cause = format!("there is already a group named `{}`", group.name);
            return Err(Diagnostic::new(cause).at("name").at(index));
        }
        if index < own_groups && group.name.chars().count() > MAX_NAME {
            let cause = format!("a group's name has at most {MAX_NAME} characters");
            return Err(Diagnostic::new(cause).at("name").at(index));
        }
        counts.push(
            group
                .size(scene.source.iter().any(|source| source.group == group.name))
                .within(index)?,
        );
        let total: u64 = counts.iter().copied().map(u64::from).sum();
        if total > u64::from(MAX_AGENTS) {
            let cause = format!("too many agents: {total}, and a scene holds at most {MAX_AGENTS}");
            return Err(Diagnostic::new(cause).at("count").at(index));
        }
    }
    Ok(counts)
}
