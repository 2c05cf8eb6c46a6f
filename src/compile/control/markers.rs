//! The points that the host moves.

use super::Controlled;
use super::checks::{argument_error, checked};
use crate::Error;
use crate::compile::Plan;
use crate::scene::reading::Diagnostic;

impl Plan {
    pub fn markers(&self) -> impl ExactSizeIterator<Item = (&str, [f32; 3])> {
        self.targets.markers.iter().map(|(name, at)| (name.as_str(), at.to_array()))
    }
}

pub(crate) fn set_marker(
    simulation: &mut impl Controlled,
    name: &str,
    place: [f32; 3],
) -> Result<(), Error> {
    let names = Vec::from_iter(simulation.plan().markers().map(|(name, _)| name));
    let index = names.iter().position(|known| *known == name);
    let index =
        index.ok_or_else(|| argument_error("", Diagnostic::unknown("marker", name, &names)))?;
    let place = checked(place, simulation.plan().space.volume, || format!("the marker `{name}`"))?;
    simulation.change_plan(|plan| plan.targets.markers[index].1 = place)
}
