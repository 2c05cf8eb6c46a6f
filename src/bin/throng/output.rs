//! Where data goes. A file gets its final name only once it is whole.

use crate::failure::Failure;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

/// The path of every draft (temporary file) so far. A finished draft has been renamed away.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns a lock guard. While it is held, no draft is created or renamed.
pub fn remove_drafts() -> impl Sized {
    let drafts = drafts();
    drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
    drafts
}

pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    /// Standard output, a pipe or a device, which cannot be replaced or rewound.
    Stream(Box<dyn Write>),
    Draft(NamedTempFile, PathBuf),
}

impl Output {
    /// `-` is standard output. A file that is already there stays as it is until [`Self::finish`].
    pub fn create(path: &Path) -> Result<Self, Failure> {
        // Replacing the file behind /dev/stdout would lose what was written to it before.
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::stdout());
        }
        let name = path.display().to_string();
        Ok(Self { sink: Sink::open(path).map_err(|error| refusal(&name, error))?, name })
    }

    fn stdout() -> Self {
        Self { name: "standard output".into(), sink: Sink::Stream(Box::new(io::stdout())) }
    }

    pub fn is_stream(&self) -> bool {
        matches!(self.sink, Sink::Stream(_))
    }

    /// Turns an error from writing to this output into a failure that names it.
    pub fn error_mapper(&self) -> impl Fn(io::Error) -> Failure + Clone + use<> {
        let name = self.name.clone();
        move |error| Failure::Failed(format!("cannot write {name}: {error}"))
    }

    /// Writes over the start of a file. A stream is left as it is.
    pub fn overwrite_start(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.sink {
            Sink::Stream(_) => Ok(()),
            Sink::Draft(draft, _) => draft.rewind().and_then(|()| draft.write_all(bytes)),
        }
    }

    pub fn finish(self) -> Result<(), Failure> {
        Self::finish_together(vec![self])
    }

    /// No file gets its name until all are safely on the disk.
    pub fn finish_together(mut outputs: Vec<Self>) -> Result<(), Failure> {
        for output in &mut outputs {
            let written = match &mut output.sink {
                Sink::Stream(stream) => stream.flush(),
                Sink::Draft(draft, _) => draft.as_file().sync_all(),
            };
            written.map_err(output.error_mapper())?;
        }
        let _not_interrupted = drafts();
        for output in outputs {
            let to_failure = output.error_mapper();
            if let Sink::Draft(draft, path) = output.sink {
                draft.persist(path).map_err(|error| to_failure(error.error))?;
            }
        }
        Ok(())
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
        }
        // For a symbolic link, replace its target and not the link.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder)?;
        let create = |draft: &Path| File::options().write(true).create_new(true).open(draft);
        let mut drafts = drafts();
        let draft = tempfile::Builder::new().prefix(".throng-").make_in(folder, create)?;
        drafts.push(draft.path().to_owned());
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self::Draft(draft, path))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Draft(draft, _) => draft.as_file_mut(),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // One `write_all` keeps standard output locked, so that Ctrl-C does not cut a row.
        self.sink.writer().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.writer().flush()
    }
}

/// Why a file or a folder could not be made. Unless the disk is full, its path is at fault.
fn refusal(name: impl std::fmt::Display, error: io::Error) -> Failure {
    let cause = format!("cannot write {name}: {error}");
    match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Failure::Failed(cause),
        _ => Failure::BadInput(cause),
    }
}

/// Makes a folder and those above it, unless it is there.
pub fn create_folder(path: &Path) -> Result<(), Failure> {
    if path.exists() && !path.is_dir() {
        return Err(Failure::BadInput(format!("{} is a file, not a folder", path.display())));
    }
    fs::create_dir_all(path).map_err(|error| refusal(path.display(), error))
}

/// A line on standard output. Unlike `println!`, it reports a closed pipe instead of panicking.
pub fn print(line: impl std::fmt::Display) -> Result<(), Failure> {
    let mut stdout = Output::stdout();
    stdout.write_all(format!("{line}\n").as_bytes()).map_err(stdout.error_mapper())
}

/// The extension in lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
