//! Where bytes come from, and their way to UTF-8.

mod encoding;
mod peek;
mod triples;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use oxrdf::Triple;
use tacita_diagnostic::{Diagnostic, Place, Result, Source};

use crate::compression::{Bytes, Compression};
use crate::digest::Hashed;
pub(crate) use peek::{put_back, take};

/// The most that a policy or a query may hold, once it is decoded.
pub const MAX_TEXT_BYTES: usize = 64 << 20;

/// Something to read.
#[derive(Clone, Debug)]
pub enum Input {
    /// A file, or a named pipe.
    Path(PathBuf),
    /// Standard input.
    Stdin,
    /// Bytes in memory.
    Bytes {
        /// The name in messages. Its extension hints at the format.
        name: String,
        /// The content, as a file would have it.
        bytes: Arc<[u8]>,
        /// It was made from triples, so it is N-Triples whatever the other files are.
        is_triples: bool,
    },
    /// The bytes of a reader, which can be read once.
    Reader {
        /// The name in messages. Its extension hints at the format.
        name: String,
        /// The reader.
        reader: SharedReader,
    },
}

/// A reader that goes to the first of its clones to be opened.
#[derive(Clone)]
pub struct SharedReader(Arc<Mutex<Option<Bytes<'static>>>>);

impl std::fmt::Debug for SharedReader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SharedReader").finish_non_exhaustive()
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self::path(path)
    }
}

impl Input {
    /// The file at `path`, or standard input for `-`.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        if path.as_os_str() == "-" { Self::Stdin } else { Self::Path(path.to_owned()) }
    }

    /// Bytes in memory, under a name.
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        Self::Bytes { name: name.into(), bytes: bytes.as_ref().into(), is_triples: false }
    }

    /// Triples, under a name. The line of each is its position, from 1.
    pub fn triples(name: impl Into<String>, triples: impl Iterator<Item = Triple>) -> Self {
        let bytes = triples::n_triples(triples).into_bytes().into();
        Self::Bytes { name: name.into(), bytes, is_triples: true }
    }

    /// What a reader gives, under a name.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        let reader = SharedReader(Arc::new(Mutex::new(Some(Box::new(reader)))));
        Self::Reader { name: name.into(), reader }
    }

    /// The name in messages.
    pub fn name(&self) -> Arc<str> {
        match self {
            Self::Path(path) => path.to_string_lossy().into(),
            Self::Stdin => "<stdin>".into(),
            Self::Bytes { name, .. } | Self::Reader { name, .. } => name.as_str().into(),
        }
    }

    /// The number of bytes as stored, if it is known before reading.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::Path(path) => path.metadata().ok().filter(|m| m.is_file()).map(|m| m.len()),
            Self::Stdin | Self::Reader { .. } => None,
            Self::Bytes { bytes, .. } => Some(bytes.len() as u64),
        }
    }

    /// The bytes as stored, for [`unpack`].
    ///
    /// `progress` gets the number of bytes read so far.
    pub(crate) fn open<'a>(&'a self, progress: &'a (dyn Fn(u64) + Sync)) -> io::Result<Bytes<'a>> {
        let stored: Bytes = match self {
            Self::Path(path) => Box::new(File::open(path)?),
            Self::Stdin => Box::new(io::stdin()),
            Self::Bytes { bytes, .. } => Box::new(&bytes[..]),
            Self::Reader { reader, .. } => {
                // An empty second reading would censor the data without the facts that make others
                // secret.
                let spent = Diagnostic::usage("this reader has been read before")
                    .remedy("give a new reader for each load");
                let mut reader = reader.0.lock().unwrap_or_else(PoisonError::into_inner);
                reader.take().ok_or(io::Error::other(spent))?
            }
        };
        Ok(Box::new(Counted { bytes: stored, count: 0, progress }))
    }

    /// The whole content as text, with every line end as LF.
    pub fn read_text(&self) -> Result<Arc<Source>> {
        let stored = self.open(&|_| ()).map_err(|error| read_failure(&self.name(), &error))?;
        self.decode(stored)
    }

    /// [`Self::read_text`], and the SHA-256 of the bytes as stored.
    pub fn read_text_with_digest(&self) -> Result<(Arc<Source>, [u8; 32])> {
        let failure = |error| read_failure(&self.name(), &error);
        let mut stored = Hashed::new(self.open(&|_| ()).map_err(failure)?, true);
        let source = self.decode(Box::new(&mut stored))?;
        Ok((source, stored.digest_to_end().map_err(failure)?.unwrap_or_default()))
    }

    fn decode(&self, stored: Bytes) -> Result<Arc<Source>> {
        let name = self.name();
        let bytes = unpack(&name, stored)
            .and_then(|mut bytes| take(&mut bytes, MAX_TEXT_BYTES + 1))
            .map_err(|error| read_failure(&name, &error))?;
        if bytes.len() > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            return Err(Diagnostic::refused(format!("the file is over the limit of {limit} MiB"))
                .at(Place::File(name))
                .remedy("check that this is the right file, and not the data"));
        }
        let with_lf = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
        match str::from_utf8(&bytes) {
            Ok(text) => Ok(Source::new(&*name, with_lf(text))),
            Err(error) => {
                let before = with_lf(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
                Err(Diagnostic::refused("the text is not valid UTF-8")
                    .at(Place::Line(name, before.matches('\n').count() as u64 + 1))
                    .remedy("save the file as UTF-8"))
            }
        }
    }
}

/// The stored bytes of the file called `name` in UTF-8, unpacked and without a byte-order mark.
pub fn unpack<'a>(name: &str, mut bytes: Bytes<'a>) -> io::Result<Bytes<'a>> {
    let head = take(&mut bytes, Compression::MAGIC_BYTES)?;
    let compression = Compression::of_content(&head);
    // Too short for any archive, so this is a truncated file, such as a failed download.
    if head.len() < Compression::MAGIC_BYTES && Compression::of_name(name).is_some() {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    bytes = put_back(head, bytes);
    encoding::to_utf8(match compression {
        Some(compression) => compression.decoder(bytes)?,
        None => bytes,
    })
}

/// Whether a file with this name and these first bytes may be anything but plain UTF-8.
pub fn is_packed(name: &str, head: &[u8]) -> bool {
    Compression::of_name(name).or(Compression::of_content(head)).is_some()
        || matches!(head, [0 | 0xfe | 0xff, ..] | [_, 0, ..])
}

/// Reads a policy or a query, compressed or not, in UTF-8 or UTF-16. Every line ends in LF.
pub fn read_text(path: impl AsRef<Path>) -> Result<Arc<Source>> {
    Input::path(path).read_text()
}

/// Decodes bytes in memory as [`read_text`] does a file.
pub fn decode_text(name: &str, bytes: &[u8]) -> Result<Arc<Source>> {
    Input::bytes(name, bytes).read_text()
}

/// An error of the system is the environment's fault. Any other comes from a decoder.
pub fn read_failure(name: &Arc<str>, error: &io::Error) -> Diagnostic {
    let diagnostic = if error.raw_os_error().is_some() {
        Diagnostic::environment(format!("cannot read the file: {}", system_message(error)))
            .remedy("check the path and its permissions")
    } else if let Some(refusal) = error.get_ref().and_then(|e| e.downcast_ref::<Diagnostic>()) {
        refusal.clone()
    } else {
        Diagnostic::refused(format!("the archive is truncated or damaged: {error}"))
            .remedy("copy or download the file again")
    };
    match diagnostic.details().place {
        Some(_) => diagnostic,
        None => diagnostic.at(Place::File(Arc::clone(name))),
    }
}

/// The system's words for an error, without its number.
pub(crate) fn system_message(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_lowercase()
}

struct Counted<'a> {
    bytes: Bytes<'a>,
    count: u64,
    progress: &'a (dyn Fn(u64) + Sync),
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.count += count as u64;
        (self.progress)(self.count);
        Ok(count)
    }
}
