//! Files that appear whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result};

use super::destination::{Destination, duplicate};
use super::draft::Draft;
use crate::compression::{Compression, Encoder};
use crate::digest::Hashed;
use crate::input::system_message;

/// An output in the making. Unless it is committed, an older file stays as it was.
///
/// It is buffered, and compressed if its name ends in `.gz`, `.bz2`, `.xz` or `.zst`. Standard
/// output (`-`), devices and pipes are written in place.
pub struct OutputFile {
    out: BufWriter<Encoder<Hashed<File>>>,
    file: FinishedFile,
}

/// A complete output that has yet to take its name. Dropping it removes it.
#[derive(Debug)]
#[must_use = "the file appears only when it is committed"]
pub struct FinishedFile {
    name: Arc<str>,
    draft: Option<Draft>,
    sha256: Option<[u8; 32]>,
}

impl OutputFile {
    /// Starts a file. A `private` one is readable by its owner only; any other gets the
    /// permissions of the file it replaces, or the usual ones.
    pub fn create(path: impl AsRef<Path>, private: bool) -> Result<Self> {
        Self::start(path.as_ref(), private, false)
    }

    /// [`Self::create`] for a file whose [`FinishedFile::sha256`] is wanted.
    pub fn create_with_digest(path: impl AsRef<Path>, private: bool) -> Result<Self> {
        Self::start(path.as_ref(), private, true)
    }

    fn start(path: &Path, private: bool, with_digest: bool) -> Result<Self> {
        let name: Arc<str> = match path.to_string_lossy().as_ref() {
            "-" => "<stdout>".into(),
            name => name.into(),
        };
        let start = || {
            let (file, draft) = match Destination::of(path)? {
                Destination::Stdout => (duplicate(io::stdout())?, None),
                Destination::InPlace => (File::options().append(true).open(path)?, None),
                Destination::File(target) => {
                    let (file, draft) = Draft::create(target, private)?;
                    (file, Some(draft))
                }
            };
            Self::new(&name, Hashed::new(file, with_digest), draft)
        };
        start().map_err(|error| write_failure(&name, &error))
    }

    /// Starts a file that others read as it grows, after the first `kept` bytes of an older one.
    pub fn growing(path: &Path, private: bool, kept: u64) -> Result<Self> {
        let Ok(Destination::File(target)) = Destination::of(path) else {
            return Self::create(path, private);
        };
        let name: Arc<str> = path.to_string_lossy().into();
        let start = || {
            // A new file, as those who could open the old one may still have it open.
            if kept == 0 && private {
                Draft::create(target.clone(), true)?.1.persist()?;
            }
            let file = File::options().create(true).append(true).open(&target)?;
            file.set_len(kept)?;
            Self::new(&name, Hashed::new(file, false), None)
        };
        start().map_err(|error| write_failure(&name, &error))
    }

    fn new(name: &Arc<str>, file: Hashed<File>, draft: Option<Draft>) -> io::Result<Self> {
        let out = BufWriter::new(Encoder::new(Compression::of_name(name), file)?);
        Ok(Self { out, file: FinishedFile { name: Arc::clone(name), draft, sha256: None } })
    }

    /// Whether a path leads to a file, or will, and not to a pipe, a device or a descriptor.
    pub fn is_file(path: &Path) -> bool {
        matches!(Destination::of(path), Ok(Destination::File(_)))
    }

    /// Whether a path stands for standard output.
    pub fn is_stdout(path: &Path) -> bool {
        matches!(Destination::of(path), Ok(Destination::Stdout))
    }

    /// Standard output.
    pub fn stdout() -> Result<Self> {
        Self::create("-", false)
    }

    /// The message for an error in writing to this file.
    pub fn failure(&self, error: &io::Error) -> Diagnostic {
        write_failure(&self.file.name, error)
    }

    /// Runs `write` on this file, and explains its error.
    pub fn write_with(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        write(self).map_err(|error| self.failure(&error))
    }

    /// Writes the last bytes. Finish all outputs of a run before committing any.
    pub fn finish(self) -> Result<FinishedFile> {
        let encoder = self.out.into_inner().map_err(io::IntoInnerError::into_error);
        let stored =
            encoder.and_then(Encoder::finish).map_err(|e| write_failure(&self.file.name, &e))?;
        Ok(FinishedFile { sha256: stored.digest(), ..self.file })
    }

    /// Finishes the file and gives it its name.
    pub fn commit(self) -> Result<()> {
        self.finish()?.commit()
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl FinishedFile {
    /// The SHA-256 of the bytes as stored, if [`OutputFile::create_with_digest`] started the file.
    pub fn sha256(&self) -> Option<[u8; 32]> {
        self.sha256
    }

    /// Gives the file its name, in place of any older file.
    pub fn commit(self) -> Result<()> {
        self.draft.map_or(Ok(()), Draft::persist).map_err(|error| write_failure(&self.name, &error))
    }
}

/// The message for an error in writing to the output called `name`.
pub fn write_failure(name: &str, error: &io::Error) -> Diagnostic {
    // What was to be written can fail to arrive, and then says why.
    if let Some(cause) = error.get_ref().and_then(|cause| cause.downcast_ref::<Diagnostic>()) {
        return cause.clone();
    }
    let (cause, remedy) = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => (
            format!("the disk is full ({})", system_message(error)),
            "free some space, write elsewhere, or compress by ending the name in .zst or .gz",
        ),
        ErrorKind::BrokenPipe => (
            "the pipe was closed by its reader".to_owned(),
            "let the next command read to the end, or write to a file",
        ),
        _ => (system_message(error), "check that the folder exists and that you may write there"),
    };
    Diagnostic::environment(format!("cannot write: {cause}"))
        .at(Place::File(name.into()))
        .remedy(remedy)
}
