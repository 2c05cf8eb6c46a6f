//! Code that shaders leave out when a scene's numbers never call for it.

use super::{group::GroupPlan, weapons::Weapons};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ShaderFeatures {
    /// Some limit is a range.
    pub variety: bool,
    pub normal_limits: bool,
    /// Agents may differ in their size or priority.
    pub avoiders_differ: bool,
    pub quadratic_drag: bool,
    /// Some weapon has a range of muzzle speeds.
    pub speed_ranges: bool,
}

impl ShaderFeatures {
    pub fn new(groups: &[GroupPlan], weapons: &Weapons) -> Self {
        // Several groups never count as identical, since a live change could make them differ.
        let are_identical = matches!(groups, [only] if only.limits.radius[1] == 0.0);
        Self {
            variety: groups.iter().any(|group| group.limits.varies()),
            normal_limits: groups.iter().any(|group| group.limits.normals != 0),
            avoiders_differ: !are_identical,
            quadratic_drag: weapons.of_groups.iter().any(|weapon| weapon.quadratic_drag > 0.0),
            speed_ranges: weapons.of_groups.iter().any(|weapon| weapon.least_speed < weapon.speed),
        }
    }

    /// A running scene keeps the features that it has, so that dropping one needs no new shader.
    pub fn or(self, other: Self) -> Self {
        Self {
            variety: self.variety || other.variety,
            normal_limits: self.normal_limits || other.normal_limits,
            avoiders_differ: self.avoiders_differ || other.avoiders_differ,
            quadratic_drag: self.quadratic_drag || other.quadratic_drag,
            speed_ranges: self.speed_ranges || other.speed_ranges,
        }
    }
}
