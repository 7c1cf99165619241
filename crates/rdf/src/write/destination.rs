//! What the path of an output leads to.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use tacita_diagnostic::{Diagnostic, Result};

use crate::Input;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    Stdout,
    /// A device, a pipe or an open descriptor, which a rename would not reach.
    InPlace,
    /// A file, which may not exist yet, by its absolute path with no link in it.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            if ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path.as_os_str() == *name) {
                return Ok(Self::Stdout);
            }
            let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
            let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
            let Some(name) = path.file_name().filter(|_| !is_special && !ends_in_slash) else {
                return Ok(Self::InPlace);
            };
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
            if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
                return Ok(Self::InPlace);
            }
            match path.read_link() {
                Ok(target) => path = folder.join(target),
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

/// A standard stream as a file, which has no buffer that looks for line ends.
#[cfg(unix)]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// A standard stream as a file.
#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

#[derive(PartialEq, Eq)]
enum Identity {
    Inode(u64, u64),
    Path(PathBuf),
}

/// A terminal, a socket and `/dev/null` have none: they can be shared at no loss.
#[cfg(unix)]
fn inode(metadata: &Metadata) -> Option<Identity> {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    (metadata.is_file() || metadata.file_type().is_fifo())
        .then(|| Identity::Inode(metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> Option<Identity> {
    None
}

fn identify(path: &Path) -> Option<Identity> {
    let existing = || inode(&path.metadata().ok()?);
    match Destination::of(path).ok()? {
        Destination::Stdout => inode(&duplicate(io::stdout()).ok()?.metadata().ok()?),
        Destination::InPlace => existing(),
        Destination::File(path) => existing().or(Some(Identity::Path(path))),
    }
}

/// Refuses an output that is an input or another output, under whatever name.
///
/// List standard output as `-` if it is written. Standard input may be an input only once.
pub fn check_distinct(inputs: &[Input], outputs: &[impl AsRef<Path>]) -> Result<()> {
    if inputs.iter().filter(|input| matches!(input, Input::Stdin)).count() > 1 {
        return Err(Diagnostic::usage("standard input can be read only once")
            .remedy("give `-` for one input at most"));
    }
    let identify_input = |input: &Input| match input {
        Input::Path(path) => identify(path),
        Input::Stdin => inode(&duplicate(io::stdin()).ok()?.metadata().ok()?),
        Input::Bytes { .. } | Input::Reader { .. } => None,
    };
    let mut taken: Vec<_> = inputs
        .iter()
        .filter_map(|input| Some((identify_input(input)?, format!("the input {}", input.name()))))
        .collect();
    for output in outputs.iter().map(AsRef::as_ref) {
        let Some(identity) = identify(output) else { continue };
        let name = match output.to_str() {
            Some("-") => "standard output".to_owned(),
            _ => format!("the output {}", output.display()),
        };
        if let Some((_, other)) = taken.iter().find(|(other, _)| *other == identity) {
            return Err(Diagnostic::usage(format!("{name} would overwrite {other}"))
                .remedy("write to another file"));
        }
        taken.push((identity, name));
    }
    Ok(())
}
