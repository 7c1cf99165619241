//! The stored bytes of a file or a pipe, as they come.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tacita_diagnostic::Diagnostic;

/// How often a file that has stopped growing is looked at.
const POLL: Duration = Duration::from_millis(2);
/// So many of the last bytes read must still be there, or the file has been rewritten.
const REMEMBERED: usize = 1024;

/// What the end of the bytes means.
enum End {
    Final,
    /// The file at this path may grow.
    Growing(PathBuf),
    /// The named pipe at this path may get another writer.
    Reopened(PathBuf),
}

pub(crate) struct Tail {
    file: File,
    end: End,
    position: u64,
    last_read: Vec<u8>,
}

impl Tail {
    /// Opens a path, or standard input for `-`, without waiting for a pipe's writer.
    pub fn open(path: &Path, follows: bool) -> io::Result<Self> {
        let is_stdin = path.as_os_str() == "-";
        let file = if is_stdin { tacita_rdf::duplicate(io::stdin())? } else { system::open(path)? };
        let end = if !follows || is_stdin {
            End::Final
        } else if file.metadata()?.is_file() {
            End::Growing(path.to_owned())
        } else if system::is_named_pipe(path) {
            End::Reopened(path.to_owned())
        } else {
            End::Final
        };
        Ok(Self { file, end, position: 0, last_read: Vec::new() })
    }

    /// Reads some bytes, or none at the end. Gives `None` if nothing has come after `timeout`.
    pub fn read_within(
        &mut self,
        buffer: &mut [u8],
        timeout: Duration,
    ) -> io::Result<Option<usize>> {
        let deadline = Instant::now() + timeout;
        loop {
            // One more look after the deadline, as this process may have been held up.
            let left = deadline.saturating_duration_since(Instant::now());
            let count =
                if system::is_readable(&self.file, left)? { self.read_now(buffer)? } else { None };
            if count.is_some() || left.is_zero() {
                return Ok(count);
            }
        }
    }

    fn read_now(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        let count = match self.file.read(buffer) {
            Err(e) if matches!(e.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                return Ok(None);
            }
            count => count?,
        };
        match &self.end {
            End::Growing(_) => self.check_unchanged(&buffer[..count])?,
            End::Reopened(path) if count == 0 => self.file = system::open(path)?,
            End::Reopened(_) | End::Final => return Ok(Some(count)),
        }
        if count == 0 && matches!(self.end, End::Growing(_)) {
            std::thread::sleep(POLL);
        }
        Ok((count > 0).then_some(count))
    }

    /// Refuses bytes that do not continue those before them. It runs after the read, so that no
    /// change slips in between.
    fn check_unchanged(&mut self, new: &[u8]) -> io::Result<()> {
        let End::Growing(path) = &self.end else { return Ok(()) };
        if !system::is_same_file(&self.file, path) {
            return Err(changed("replaced or removed"));
        }
        let mut again = [0; REMEMBERED];
        let again = &mut again[..self.last_read.len()];
        self.file.seek(SeekFrom::Start(self.position - again.len() as u64))?;
        match self.file.read_exact(again) {
            Err(e) if e.kind() == ErrorKind::UnexpectedEof => return Err(changed("truncated")),
            Ok(()) if *again != self.last_read => return Err(changed("truncated or rewritten")),
            outcome => outcome?,
        }
        self.position = self.file.seek(SeekFrom::Start(self.position + new.len() as u64))?;
        self.last_read.extend(&new[new.len().saturating_sub(REMEMBERED)..]);
        self.last_read.drain(..self.last_read.len().saturating_sub(REMEMBERED));
        Ok(())
    }
}

/// Waits as long as it takes.
impl Read for Tail {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(count) = self.read_within(buffer, Duration::from_secs(1))? {
                return Ok(count);
            }
        }
    }
}

fn changed(how: &str) -> io::Error {
    let refusal = Diagnostic::refused(format!("the file was {how} while it was being followed"));
    io::Error::other(
        refusal.remedy("only append to it; to begin a new one, start again from a dump"),
    )
}

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::fs::{Mode, OFlags};

    use super::{Duration, File, Path, io};

    pub fn open(path: &Path) -> io::Result<File> {
        let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        Ok(rustix::fs::open(path, flags, Mode::empty())?.into())
    }

    pub fn is_readable(file: &File, timeout: Duration) -> io::Result<bool> {
        match poll(&mut [PollFd::new(file, PollFlags::IN)], timeout.try_into().ok().as_ref()) {
            Err(rustix::io::Errno::INTR) => Ok(false),
            ready => Ok(ready? > 0),
        }
    }

    /// A pipe that a shell passes as `/dev/fd/N` has no name of its own.
    pub fn is_named_pipe(path: &Path) -> bool {
        let real = path.canonicalize().ok().filter(|real| !real.starts_with("/dev"));
        real.and_then(|real| real.metadata().ok()).is_some_and(|m| m.file_type().is_fifo())
    }

    pub fn is_same_file(file: &File, path: &Path) -> bool {
        let identity =
            |metadata: io::Result<std::fs::Metadata>| metadata.ok().map(|m| (m.dev(), m.ino()));
        identity(file.metadata()) == identity(path.metadata())
    }
}

/// Here a read from a pipe cannot be given up, so a pause in one ends no run of rows.
#[cfg(not(unix))]
mod system {
    use super::{Duration, File, Path, io};

    pub fn open(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub fn is_readable(_: &File, _: Duration) -> io::Result<bool> {
        Ok(true)
    }

    pub fn is_named_pipe(_: &Path) -> bool {
        false
    }

    pub fn is_same_file(file: &File, path: &Path) -> bool {
        let created = |metadata: io::Result<std::fs::Metadata>| metadata.ok()?.created().ok();
        created(file.metadata()) == created(path.metadata())
    }
}
