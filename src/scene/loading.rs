//! The ways to get a checked scene: from a file, from text, or built in.

use super::reading::{Argument, Fault, Key, MAX_SCENE_BYTES, Rule, Source, Value, schema};
use super::{Scene, plan::Plan};
use crate::{Error, formats::text};
use include_dir::{Dir, include_dir};
use std::{path::Path, sync::Arc};

static BUNDLED: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenes");
const VERSION: u32 = 1;

/// Where a scene came from; empty for one built in Rust.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin(pub Arc<Source>);

impl Origin {
    pub fn argument(&self) -> Argument {
        Argument::Absent
    }
}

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
        Self::from_source(Source::new(path.display().to_string(), toml.into(), folder), overrides)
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
        let unknown = || Fault::unknown("scene", name, &Self::bundled_names());
        Ok(file.ok_or_else(|| Source::default().explain(&unknown()))?)
    }

    /// The JSON Schema of scene files, with which editors complete and check them.
    pub fn json_schema() -> String {
        schema::document("Throng scene", &Self::form())
    }

    /// Checks everything that needs no GPU, and returns the number of agents at the start.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] with the first fault.
    pub fn check(&self) -> Result<u32, Error> {
        let plan = Plan::new(self)?;
        plan.check_spawning()?;
        Ok(plan.first_id(plan.own_groups))
    }

    /// Turns a fault into an error that points at the scene's text.
    pub(crate) fn explain(&self, mut fault: Fault) -> Error {
        // A formation's anchors are planned as a group, after those of the scene.
        let own_groups = self.group.iter().filter(|group| !group.is_anchors).count();
        if let [Key::Name(table), Key::Index(index), ..] = &mut fault.path[..]
            && table == "group"
            && (own_groups..own_groups + self.formation.len()).contains(index)
        {
            (*table, *index) = ("formation".into(), *index - own_groups);
        }
        self.origin.0.explain(&fault).into()
    }

    fn from_file(path: &Path, overrides: &[&str]) -> Result<Self, Error> {
        let text = text::read(path, MAX_SCENE_BYTES)
            .map_err(|cause| Source::default().explain(&Fault::new(cause)))?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Self::from_source(Source::new(path.display().to_string(), text, folder), overrides)
    }

    fn from_text(name: &str, toml: &str, overrides: &[&str]) -> Result<Self, Error> {
        Self::from_source(Source::new(name.into(), toml.into(), Default::default()), overrides)
    }

    /// The scene that its text gives with one more override, scaled as this one is. It is unchecked.
    pub(crate) fn read_again(&self, setting: Option<&str>) -> Result<Self, Error> {
        let old = &self.origin.0;
        let key = |setting: &str| setting.split('=').next().map(str::to_owned);
        let mut settings = Vec::from_iter(old.settings());
        // A drag sets one key again and again.
        settings.pop_if(|last| key(last) == setting.and_then(key));
        settings.extend(setting);
        let source = Source::new(old.name.clone(), old.text.clone(), old.folder.clone());
        let mut scene = Self::unchecked(source, &settings)?;
        scene.world.mapping.share_work_with(&self.world.mapping);
        match self.unscaled.1 {
            Some(agents) => scene.scaled(agents),
            None => Ok(scene),
        }
    }

    /// Whether it came from text, and at most has been scaled since.
    pub(crate) fn is_as_written(&self) -> bool {
        self.read_again(None).is_ok_and(|written| format!("{written:?}") == format!("{self:?}"))
    }

    fn from_source(source: Source, overrides: &[&str]) -> Result<Self, Error> {
        let scene = Self::unchecked(source, overrides)?;
        Plan::without_routes(&scene)?;
        Ok(scene)
    }

    fn unchecked(mut source: Source, overrides: &[&str]) -> Result<Self, Error> {
        let root = source.parse(overrides)?;
        // A newer file would otherwise be refused for the first key that this build lacks.
        let version = root.get("version").and_then(|value| u32::read(value, Rule::Any).ok());
        let mut scene = check_version(version.unwrap_or(VERSION))
            .and_then(|()| Self::read(&root, Rule::Any))
            .map_err(|fault| source.explain(&fault))?;
        scene.world.mapping.size_is_written =
            root.get("world").is_some_and(|world| world.get("size").is_some());
        scene.origin = Origin(Arc::new(source));
        Ok(scene)
    }
}

pub(super) fn check_version(version: u32) -> Result<(), Fault> {
    if version == VERSION {
        return Ok(());
    }
    let cause = format!("the scene is version {version}, but this build reads version {VERSION}");
    Err(Fault::new(cause).at("version"))
}
