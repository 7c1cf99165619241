//! The files that a command writes at its end.

use std::io;
use std::path::PathBuf;

use tacita_diagnostic::Result;
use tacita_rdf::{FinishedFile, OutputFile};

/// Starts a file, if it is asked for. One that cannot be written should not wait for the run.
pub fn create(path: Option<&PathBuf>, is_private: bool) -> Result<Option<OutputFile>> {
    path.map(|path| OutputFile::create(path, is_private)).transpose()
}

/// Writes a whole file, which does not get its name yet.
pub fn fill(
    file: Option<OutputFile>,
    write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
) -> Result<Option<FinishedFile>> {
    file.map(|mut file| file.write_with(write).and_then(|()| file.finish())).transpose()
}
