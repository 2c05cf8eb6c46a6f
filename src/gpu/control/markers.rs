//! The points that the host moves.

use super::{checked, refusal};
use crate::Error;
use crate::gpu::Simulation;
use crate::scene::reading::Fault;

impl Simulation {
    /// The name and place of each marker.
    pub fn markers(&self) -> impl ExactSizeIterator<Item = (&str, [f32; 3])> {
        self.plan.targets.markers.iter().map(|(name, at)| (name.as_str(), at.to_array()))
    }

    /// Moves a marker. It stays there until it is moved again, or an update gives it a new start.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for an unknown name, a number that is not finite, or a z in a plane.
    pub fn set_marker(&mut self, name: &str, place: [f32; 3]) -> Result<(), Error> {
        let names = Vec::from_iter(self.markers().map(|(name, _)| name));
        let index = names.iter().position(|known| *known == name);
        let index = index.ok_or_else(|| refusal("", Fault::unknown("marker", name, &names)))?;
        let place = checked(place, self.plan.volume, || format!("the marker `{name}`"))?;
        self.plan.move_marker(index, place);
        self.write_markers()
    }

    pub(super) fn write_markers(&mut self) -> Result<(), Error> {
        let places = Vec::from_iter(self.plan.targets.markers.iter().map(|(_, at)| at.extend(0.0)));
        if places.is_empty() {
            return Ok(());
        }
        let bytes = bytemuck::cast_slice(&places);
        self.gpu.guarded(|| self.machine.rewrite(&self.gpu, "markers", bytes))
    }
}
