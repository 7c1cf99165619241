//! Reads the files of an earlier run.

use std::path::Path;

use tacita_diagnostic::Result;

/// Opens what an earlier run may have left.
pub(super) fn open_if_there(path: &Path) -> Result<Option<std::fs::File>> {
    match std::fs::File::open(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
        file => file.map(Some).map_err(|error| unreadable(path, &error)),
    }
}

pub(super) fn unreadable(path: &Path, error: &std::io::Error) -> tacita_diagnostic::Diagnostic {
    tacita_rdf::read_failure(&path.to_string_lossy().into(), error)
}
