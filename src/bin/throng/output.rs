//! Where data goes. A file gets its final name only once it is whole.

use crate::failure::{Failure, notice};
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use tempfile::NamedTempFile;

/// Every draft so far. Those that are finished no longer exist.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Makes Ctrl-C remove the drafts, say so and exit with status 1.
pub fn clean_up_on_interrupt() {
    // Without a handler the drafts stay behind, which is no reason not to run.
    let _ = ctrlc::set_handler(|| {
        let drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
        drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
        notice("\nerror: interrupted; no unfinished file was kept");
        std::process::exit(1);
    });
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
        if path == Path::new("-") {
            return Ok(Self::stdout());
        }
        let name = path.display().to_string();
        let refused = |error| Failure::BadInput(format!("cannot write {name}: {error}"));
        Ok(Self { sink: Sink::open(path).map_err(refused)?, name })
    }

    fn stdout() -> Self {
        Self { name: "standard output".into(), sink: Sink::Stream(Box::new(io::stdout())) }
    }

    pub fn is_stream(&self) -> bool {
        matches!(self.sink, Sink::Stream(_))
    }

    /// Turns an error from writing to this output into a failure that names it.
    pub fn blame(&self) -> impl Fn(io::Error) -> Failure + Clone + use<> {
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
        let blame = self.blame();
        match self.sink {
            Sink::Stream(mut stream) => stream.flush().map_err(blame),
            Sink::Draft(draft, path) => {
                draft.as_file().sync_all().map_err(&blame)?;
                draft.persist(path).map(drop).map_err(|error| blame(error.error))
            }
        }
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
        }
        // Through a link, it is the file behind it that gets replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder)?;
        let create = |draft: &Path| File::options().write(true).create_new(true).open(draft);
        let mut drafts = DRAFTS.lock().unwrap_or_else(PoisonError::into_inner);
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
        self.sink.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.writer().flush()
    }
}

/// A line on standard output. Unlike `println!`, it reports a closed pipe instead of panicking.
pub fn print(line: impl std::fmt::Display) -> Result<(), Failure> {
    let mut stdout = Output::stdout();
    writeln!(stdout, "{line}").map_err(stdout.blame())
}

/// The extension in lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
