//! A whole scene from and to TOML. Nothing here checks more than the types of values.

use super::reading::{Diagnostic, Key, Rule, Source, Style, Value, overrides, schema};
use super::{Scene, cache::Cache};
use crate::Error;
use std::sync::Arc;

const VERSION: u32 = 1;

impl Scene {
    /// The JSON Schema of scene files, with which editors complete and check them.
    pub fn json_schema() -> String {
        schema::document("Throng scene", &Self::form())
    }

    pub(crate) fn from_source(mut source: Source, overrides: &[&str]) -> Result<Self, Error> {
        let root = source.parse(overrides)?;
        Self::from_value(&root, source)
    }

    /// This scene with one `KEY=VALUE` applied to its present values.
    pub(crate) fn with_override(&self, setting: &str) -> Result<Self, Error> {
        let mut root = self.write(Style::ForOverride(&overrides::keys_of(setting)));
        let mut source = Source::clone(&self.origin);
        let changed = source.apply(&mut root, setting)?;
        let mut scene = Self::from_value(&root, source)?;
        let size = ["world", "size"].map(Key::from);
        if !changed.starts_with(&size) && !size.starts_with(&changed) {
            scene.world.size_is_written = self.world.size_is_written;
        }
        scene.scaling = self.scaling.clone();
        scene.copy_twins_and_caches(self);
        Ok(scene)
    }

    /// Copies what TOML cannot hold from `old`, of which this scene is a changed copy.
    pub(crate) fn copy_twins_and_caches(&mut self, old: &Self) {
        for (name, behaviour) in &mut self.behaviour {
            behaviour.twin =
                old.behaviour.get(name).map(|old| old.twin.clone()).unwrap_or_default();
        }
        // Caches are matched by order. Each holds its key, so a mismatch is only a cache miss.
        let mut caches = Vec::new();
        old.clone().change_each(|cache: &mut Cache| caches.push(cache.clone()));
        let mut caches = caches.into_iter();
        self.change_each(|cache: &mut Cache| *cache = caches.next().unwrap_or_default());
    }

    /// Turns a diagnostic into an error that points at the scene's text.
    pub(crate) fn explain(&self, diagnostic: Diagnostic) -> Error {
        self.origin.explain(&diagnostic).into()
    }

    fn from_value(root: &toml::Value, source: Source) -> Result<Self, Error> {
        // A newer file would otherwise be refused for the first key that this build lacks.
        let version = root.get("version").and_then(|value| u32::read(value, Rule::Any).ok());
        let mut scene = check_version(version.unwrap_or(VERSION))
            .and_then(|()| Self::read(root, Rule::Any))
            .map_err(|diagnostic| source.explain(&diagnostic))?;
        scene.world.size_is_written =
            root.get("world").is_some_and(|world| world.get("size").is_some());
        scene.origin = Arc::new(source);
        Ok(scene)
    }

    pub(crate) fn check_version(&self) -> Result<(), Diagnostic> {
        check_version(self.version)
    }
}

fn check_version(version: u32) -> Result<(), Diagnostic> {
    if version == VERSION {
        return Ok(());
    }
    let cause = format!("the scene is version {version}, but this build reads version {VERSION}");
    Err(Diagnostic::new(cause).at("version"))
}
