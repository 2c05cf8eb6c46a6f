//! The text of the scene being tuned, and the file that it came from.

use super::editing;
use crate::{failure::Failure, output::Output};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::{fs, time::SystemTime};
use throng::Scene;
use toml_edit::DocumentMut;

const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_UNDOS: usize = 100;

/// A file's modification time and length; absent where there is no ordinary file.
type Stamp = Option<(SystemTime, u64)>;

pub(super) struct Document {
    pub toml: DocumentMut,
    /// A file, or the name of a bundled scene.
    path: PathBuf,
    bundled: bool,
    /// From the command line. Applied again at each reload, until a save writes them to the file.
    overrides: Vec<String>,
    /// The file as it was when last loaded or saved.
    on_disk: String,
    stamp: Stamp,
    /// A new stamp counts only once two polls agree, since an editor may still be writing.
    last_polled_stamp: Stamp,
    /// The text with no tuning in it.
    untuned: String,
    /// The text after each finished edit, the newest last.
    history: Vec<String>,
}

/// Why nothing was saved.
#[derive(Debug, PartialEq)]
pub(super) enum Refusal {
    /// Saving would replace another file, or another program's changes.
    NeedsConfirmation(String),
    Failed(String),
}

impl Document {
    /// Opens what [`Scene::open`] would.
    pub fn open(path: &Path, overrides: Vec<String>) -> Result<Self, Failure> {
        let is_bare_name = path.extension().is_none() && path.components().count() == 1;
        if is_bare_name && (path.is_dir() || !path.exists()) {
            return Self::bundled(&path.to_string_lossy(), overrides);
        }
        let stamp = stamp(path);
        let text = read(path).map_err(Failure::BadInput)?;
        Ok(Self { stamp, bundled: false, ..Self::new(path, text, overrides)? })
    }

    pub fn bundled(name: &str, overrides: Vec<String>) -> Result<Self, Failure> {
        Self::new(Path::new(name), Scene::bundled_toml(name)?.into(), overrides)
    }

    fn new(path: &Path, text: String, overrides: Vec<String>) -> Result<Self, Failure> {
        let toml = parse(&text, path, &overrides).map_err(Failure::BadInput)?;
        Ok(Self {
            untuned: toml.to_string(),
            history: vec![toml.to_string()],
            toml,
            path: path.into(),
            bundled: true,
            overrides,
            on_disk: text,
            stamp: None,
            last_polled_stamp: None,
        })
    }

    pub fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn file(&self) -> Option<&Path> {
        (!self.bundled).then_some(&self.path)
    }

    pub fn scene(&self) -> Result<Scene, throng::Error> {
        Scene::parse_at(&self.toml.to_string(), &self.path, &[])
    }

    pub fn is_tuned(&self) -> bool {
        self.history.last() != Some(&self.untuned)
    }

    /// Treats the current text as the one that was opened, and clears the undo history.
    pub fn forget_edits(&mut self) {
        self.untuned = self.toml.to_string();
        self.history = vec![self.untuned.clone()];
    }

    /// Ends an edit, which can then be undone.
    pub fn commit(&mut self) {
        self.history.push(self.toml.to_string());
        self.history.dedup();
        self.history.drain(..self.history.len().saturating_sub(MAX_UNDOS + 1));
    }

    pub fn can_undo(&self) -> bool {
        self.history.len() > 1
    }

    pub fn undo(&mut self) {
        self.history.truncate((self.history.len() - 1).max(1));
        self.revert();
    }

    /// Drops an edit that was not committed.
    pub fn revert(&mut self) {
        if let Some(Ok(toml)) = self.history.last().map(|text| text.parse()) {
            self.toml = toml;
        }
    }

    /// Whether the file has changed, and then stayed the same since the last poll.
    pub fn has_changed_on_disk(&mut self) -> bool {
        let now = self.file().and_then(stamp);
        let settled = std::mem::replace(&mut self.last_polled_stamp, now) == now;
        now.is_some() && settled && std::mem::replace(&mut self.stamp, now) != now
    }

    /// Replaces the text with the file's, if that is a valid scene.
    pub fn reload(&mut self) -> Result<(), String> {
        let text = read(&self.path)?;
        self.toml = parse(&text, &self.path, &self.overrides)?;
        (self.on_disk, self.untuned) = (text, self.toml.to_string());
        self.commit();
        Ok(())
    }

    /// A name to save under that is not taken.
    pub fn free_name(&self) -> PathBuf {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        free_name(folder, &format!("{}-tuned", self.name()), "toml")
    }

    /// Writes the file whole or not at all, and from then on watches that file.
    pub fn save(&mut self, path: &Path, confirmed: bool) -> Result<(), Refusal> {
        let (mut text, shown) = (self.toml.to_string(), path.display());
        Scene::parse_at(&text, path, &[])
            .map_err(|error| Refusal::Failed(format!("The scene would not load: {error}")))?;
        if path.extension().is_none_or(|extension| extension != "toml") && self.file() != Some(path)
        {
            // A file with no extension could also hide the bundled scene of that name.
            return Err(Refusal::Failed("The name must end in .toml".into()));
        }
        if !confirmed && path.exists() {
            if self.file() != Some(path) {
                return Err(Refusal::NeedsConfirmation(format!("{shown} already exists.")));
            } else if !path.is_file() || read(path).as_ref() != Ok(&self.on_disk) {
                return Err(Refusal::NeedsConfirmation(format!(
                    "{shown} was changed by another program."
                )));
            }
        }
        if self.on_disk.contains("\r\n") {
            text = text.replace('\n', "\r\n");
        }
        let write = || {
            let mut output = Output::create(path)?;
            output.write_all(text.as_bytes()).map_err(output.error_mapper())?;
            output.finish()
        };
        write().map_err(|failure| Refusal::Failed(super::cause(failure)))?;
        (self.path, self.bundled, self.stamp) = (path.into(), false, stamp(path));
        (self.on_disk, self.untuned) = (text, self.toml.to_string());
        self.overrides.clear();
        self.commit();
        Ok(())
    }
}

/// `STEM.EXTENSION`, or else the first of `STEM-2.EXTENSION` and so on that is not there.
pub(super) fn free_name(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.{extension}"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("{stem}-{number}.{extension}"));
    }
    path
}

/// The library reads the text first, since its errors are the better ones.
fn parse(text: &str, path: &Path, overrides: &[String]) -> Result<DocumentMut, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let overrides: Vec<&str> = overrides.iter().map(String::as_str).collect();
    Scene::parse_at(&text, path, &overrides).map_err(|error| error.to_string())?;
    let mut toml = text.parse().map_err(|error| format!("{}: {error}", path.display()))?;
    overrides.iter().for_each(|setting| editing::set(&mut toml, setting));
    Ok(toml)
}

fn read(path: &Path) -> Result<String, String> {
    let (mut bytes, shown) = (Vec::new(), path.display());
    fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {shown}: {error}"))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(format!("{shown} is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
    }
    // A byte-order mark overrules this guess.
    let encoding = match bytes[..] {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    };
    match encoding.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        _ => Err(format!("{shown}: not UTF-8 or UTF-16 text; save the file as UTF-8")),
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# Mine\r\nseed = 1 # lucky\r\n[[group]]\r\nname = 'a'\r\ncount = 5\r\n";

    fn opened(overrides: &[&str]) -> (tempfile::TempDir, PathBuf, Document) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.toml");
        fs::write(&path, TEXT).unwrap();
        let overrides = overrides.iter().map(|&each| each.into()).collect();
        let document = Document::open(&path, overrides).unwrap();
        (folder, path, document)
    }

    #[test]
    fn saving_keeps_comments_and_line_ends_and_is_no_change_on_disk() {
        let (_folder, path, mut document) = opened(&["seed=22"]);
        document.save(&path, false).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), TEXT.replace('1', "22"));
        assert!(!document.has_changed_on_disk() && !document.has_changed_on_disk());
    }

    #[test]
    fn saving_asks_before_it_replaces_the_work_of_others() {
        let (folder, path, mut document) = opened(&[]);
        let other = folder.path().join("b.toml");
        for path in [&path, &other] {
            fs::write(path, "seed = ").unwrap();
            assert!(matches!(document.save(path, false), Err(Refusal::NeedsConfirmation(_))));
            assert_eq!(fs::read_to_string(path).unwrap(), "seed = ");
        }
        document.save(&other, true).unwrap();
        assert_eq!(document.file(), Some(&*other));
        assert!(matches!(
            document.save(&folder.path().join("flock"), true),
            Err(Refusal::Failed(_))
        ));
    }

    #[test]
    fn a_reload_keeps_overrides_and_can_be_undone() {
        let (_folder, path, mut document) = opened(&["dt=0.5"]);
        editing::set(&mut document.toml, "seed=2");
        document.commit();
        fs::write(&path, TEXT.replace('1', "333")).unwrap();
        assert_eq!([document.has_changed_on_disk(), document.has_changed_on_disk()], [false, true]);
        document.reload().unwrap();
        let state = |document: &Document| {
            let scene = document.scene().unwrap();
            (scene.seed, scene.dt, document.is_tuned())
        };
        assert_eq!(state(&document), (333, 0.5, false));
        document.undo();
        assert_eq!(state(&document), (2, 0.5, true));
    }
}
