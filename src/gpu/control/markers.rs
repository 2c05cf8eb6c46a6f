//! The points that the host moves.

use super::checks::{argument_error, checked};
use crate::Error;
use crate::gpu::Simulation;
use crate::gpu::passes::common::buffers::{MARKERS, marker_places};
use crate::scene::reading::Diagnostic;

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
        let index =
            index.ok_or_else(|| argument_error("", Diagnostic::unknown("marker", name, &names)))?;
        let place = checked(place, self.plan.space.volume, || format!("the marker `{name}`"))?;
        self.plan.targets.markers[index].1 = place;
        self.write_markers()
    }

    pub(super) fn write_markers(&mut self) -> Result<(), Error> {
        let places = marker_places(&self.plan);
        if places.is_empty() {
            return Ok(());
        }
        self.gpu.guarded(|| self.executor.rewrite(&self.gpu, MARKERS, &places))
    }
}
