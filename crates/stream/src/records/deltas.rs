//! The file of deltas, which holds every block exactly once.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::path::Path;
use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_rdf::{OutputFile, read_failure};

pub(super) struct Deltas {
    name: Arc<str>,
    out: OutputFile,
    /// The number of bytes that an earlier run wrote, and that this one has yet to reach.
    behind: u64,
    /// Those bytes, unless they went down a pipe.
    written: Option<BufReader<File>>,
}

impl Deltas {
    /// `resumed` is how many bytes an earlier run is known to have written.
    pub fn open(path: &Path, resumed: Option<u64>) -> Result<Self> {
        let name: Arc<str> = path.to_string_lossy().into();
        let (behind, written) = match resumed {
            None => (0, None),
            Some(bytes) if !OutputFile::is_file(path) => (bytes, None),
            Some(_) => match super::reopen::open_if_there(path)? {
                Some(file) => {
                    let metadata = file.metadata().map_err(|e| read_failure(&name, &e))?;
                    (metadata.len(), Some(BufReader::new(file)))
                }
                None => (0, None),
            },
        };
        Ok(Self { out: OutputFile::growing(path, false, behind)?, name, behind, written })
    }

    pub fn has_caught_up(&self) -> bool {
        self.behind == 0
    }

    /// Appends those of the bytes that are not there yet, and flushes them.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let (old, new) = bytes.split_at(self.behind.min(bytes.len() as u64) as usize);
        if let Some(written) = &mut self.written {
            let mut there = vec![0; old.len()];
            written.read_exact(&mut there).map_err(|e| read_failure(&self.name, &e))?;
            if there != old {
                return Err(self.mismatch());
            }
        }
        self.behind -= old.len() as u64;
        if new.is_empty() {
            return Ok(());
        }
        self.out.write_with(|out| out.write_all(new).and_then(|()| out.flush()))
    }

    pub fn check_complete(&self) -> Result<()> {
        if self.has_caught_up() { Ok(()) } else { Err(self.mismatch()) }
    }

    pub fn finish(self) -> Result<()> {
        self.out.commit()
    }

    fn mismatch(&self) -> Diagnostic {
        Diagnostic::refused("the file holds deltas that the updates do not give")
            .at(Place::File(Arc::clone(&self.name)))
            .note("it or the updates have changed since the checkpoint was written")
            .remedy("restore the file that changed, or remove this one to have it written again")
    }
}
