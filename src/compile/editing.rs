//! Changing a scene by key, and writing it out again.

use super::Plan;
use crate::Error;
use crate::scene::reading::{Style, Value, document};
use crate::scene::{Scene, Target, TargetKind};

impl Scene {
    /// Changes one key, as in `group.birds.steer.cohesion.radius=3`. It works on the present
    /// values, so the scene may have been built or changed in Rust.
    ///
    /// On a scene that is unchanged since [`Self::scaled`], the setting applies to the unscaled
    /// scene, which is then scaled again. `--set` and `--agents` combine in the same way.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] for a wrong key, or a value that makes a valid scene invalid. The scene is
    /// then as it was.
    pub fn set(&mut self, setting: &str) -> Result<(), Error> {
        let changed = self.with_setting(setting)?;
        // A scene that is still being built may need several settings to become valid.
        if let Err(error) = Plan::without_routes(&changed)
            && Plan::without_routes(self).is_ok()
        {
            return Err(error);
        }
        *self = changed;
        Ok(())
    }

    /// As [`Self::set`], but the result is left to the caller to check.
    pub(crate) fn with_setting(&self, setting: &str) -> Result<Self, Error> {
        let Some(scaling) = self.unchanged_scaling() else { return self.with_override(setting) };
        let mut original = scaling.original.with_override(setting)?;
        original.copy_twins_and_caches(self);
        scaling.agents.iter().try_fold(original, |scene, &agents| scene.scaled(agents))
    }

    /// The text of a scene file that reads back equal to this scene. Defaults are left out.
    ///
    /// Paths are written as they stand, so the file belongs in the folder that the scene came
    /// from. Rust twins are not written. In a scaled scene, `{ agent = ID }` and `leader` are
    /// rewritten to the ids that those agents now have, and so may read back as other numbers.
    pub fn to_toml(&self) -> String {
        let mut table = toml::Table::new();
        let renumbered = self.with_scaled_ids();
        renumbered.as_ref().unwrap_or(self).write_table(&mut table, Style::Brief);
        document(&table)
    }

    /// The scene with its agent ids as they are after scaling; `None` if it was never scaled, or is
    /// invalid.
    fn with_scaled_ids(&self) -> Option<Self> {
        self.scaling.as_ref()?;
        let targets = Plan::without_routes(self).ok()?.targets;
        let renumber = |id: &mut u32| *id = targets.scaled_id(*id).unwrap_or(*id);
        let mut scene = self.clone();
        scene.formation.iter_mut().flat_map(|formation| &mut formation.leader).for_each(renumber);
        scene.change_each(|target: &mut Target| {
            if let TargetKind::Agent(id) = &mut target.kind {
                renumber(id);
            }
        });
        Some(scene)
    }
}
