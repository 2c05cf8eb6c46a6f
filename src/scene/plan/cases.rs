//! Cases that shaders leave out when a scene's numbers never raise them.

use super::Plan;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cases {
    /// Some limit is a range.
    pub variety: bool,
    /// Agents may differ in their size or priority.
    pub unlike_avoiders: bool,
    pub quadratic_drag: bool,
}

impl Cases {
    pub fn new(plan: &Plan) -> Self {
        // Groups that are alike now could be told apart by a live change.
        let alike = matches!(&plan.groups[..], [only] if only.limits.radius[1] == 0.0);
        Self {
            variety: plan.groups.iter().any(|group| group.limits.varies()),
            unlike_avoiders: !alike,
            quadratic_drag: plan.arsenal.guns.iter().any(|gun| gun.quadratic_drag > 0.0),
        }
    }

    /// A running scene keeps the cases that it has, so that dropping one needs no new shader.
    pub fn or(self, other: Self) -> Self {
        Self {
            variety: self.variety || other.variety,
            unlike_avoiders: self.unlike_avoiders || other.unlike_avoiders,
            quadratic_drag: self.quadratic_drag || other.quadratic_drag,
        }
    }
}
