//! The ways to get a checked scene: from a file, from text, or built in.

use super::Plan;
use crate::scene::Scene;
use crate::scene::reading::{Diagnostic, MAX_SCENE_BYTES, Source};
use crate::{Error, io::text};
use include_dir::{Dir, include_dir};
use std::path::Path;

static BUNDLED: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenes");

impl Scene {
    /// Reads and checks a scene file. Room to spawn and the size of routes are left to
    /// [`Self::check`], or to the start of a simulation.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] with the place and cause, if the file or one that it names is missing or
    /// wrong. The other ways to get a scene fail alike.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(path.as_ref(), &[])
    }

    /// Reads and checks TOML text. Paths in it are relative to the current folder.
    pub fn parse(toml: &str) -> Result<Self, Error> {
        Self::from_text("scene", toml, &[])
    }

    /// Reads and checks TOML text as if it were the file at `path`, which need not exist: errors
    /// name it, and paths are relative to it. Overrides are as for [`Self::open`].
    pub fn parse_at(toml: &str, path: impl AsRef<Path>, overrides: &[&str]) -> Result<Self, Error> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Self::checked(Source::new(path.display().to_string(), toml.into(), folder), overrides)
    }

    /// One of the scenes built into the library.
    pub fn bundled(name: &str) -> Result<Self, Error> {
        Self::from_text(name, Self::bundled_toml(name)?, &[])
    }

    /// Opens a scene file or, where there is no such file, the bundled scene of that name. Each
    /// override is `KEY=VALUE`, such as `group.birds.count=1000`.
    pub fn open(file_or_name: impl AsRef<Path>, overrides: &[&str]) -> Result<Self, Error> {
        let path = file_or_name.as_ref();
        let is_file = path.exists() && !path.is_dir();
        let is_bare_name = path.extension().is_none() && path.file_name() == Some(path.as_os_str());
        match path.to_str() {
            Some(name) if is_bare_name && !is_file => {
                Self::from_text(name, Self::bundled_toml(name)?, overrides)
            }
            _ => Self::from_file(path, overrides),
        }
    }

    /// The names of the bundled scenes, in alphabetical order.
    pub fn bundled_names() -> Vec<&'static str> {
        let files = BUNDLED.files().filter_map(|file| file.path().to_str()?.strip_suffix(".toml"));
        let mut names: Vec<_> = files.collect();
        names.sort_unstable();
        names
    }

    /// The text of a bundled scene.
    pub fn bundled_toml(name: &str) -> Result<&'static str, Error> {
        let file = BUNDLED.get_file(format!("{name}.toml")).and_then(|file| file.contents_utf8());
        let unknown = || Diagnostic::unknown("scene", name, &Self::bundled_names());
        Ok(file.ok_or_else(|| Source::default().explain(&unknown()))?)
    }

    /// Checks everything that needs no GPU, and returns the number of agents at the start.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] with the first mistake.
    pub fn check(&self) -> Result<u32, Error> {
        let plan = Plan::new(self)?;
        plan.check_spawning()?;
        Ok(plan.census.own_agents())
    }

    fn from_file(path: &Path, overrides: &[&str]) -> Result<Self, Error> {
        let text = text::read(path, MAX_SCENE_BYTES)
            .map_err(|cause| Source::default().explain(&Diagnostic::new(cause)))?;
        Self::parse_at(&text, path, overrides)
    }

    fn from_text(name: &str, toml: &str, overrides: &[&str]) -> Result<Self, Error> {
        Self::checked(Source::new(name.into(), toml.into(), Default::default()), overrides)
    }

    fn checked(source: Source, overrides: &[&str]) -> Result<Self, Error> {
        let scene = Self::from_source(source, overrides)?;
        Plan::without_routes(&scene)?;
        Ok(scene)
    }
}
