//! Code that shaders leave out when a scene's numbers never call for it.

use super::{group::GroupPlan, weapons::Weapons};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ShaderFeatures {
    /// Some limit is a range.
    pub variety: bool,
    /// Agents may differ in their size or priority.
    pub avoiders_differ: bool,
    pub quadratic_drag: bool,
}

impl ShaderFeatures {
    pub fn new(groups: &[GroupPlan], weapons: &Weapons) -> Self {
        // Several groups never count as identical, since a live change could make them differ.
        let are_identical = matches!(groups, [only] if only.limits.radius[1] == 0.0);
        Self {
            variety: groups.iter().any(|group| group.limits.varies()),
            avoiders_differ: !are_identical,
            quadratic_drag: weapons.of_groups.iter().any(|weapon| weapon.quadratic_drag > 0.0),
        }
    }

    /// A running scene keeps the features that it has, so that dropping one needs no new shader.
    pub fn or(self, other: Self) -> Self {
        Self {
            variety: self.variety || other.variety,
            avoiders_differ: self.avoiders_differ || other.avoiders_differ,
            quadratic_drag: self.quadratic_drag || other.quadratic_drag,
        }
    }
}
