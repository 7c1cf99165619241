//! A file that is still being written.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// A file in the folder of its target. Dropping it removes it.
#[derive(Debug)]
pub(super) struct Draft {
    content: Content,
    target: PathBuf,
}

#[derive(Debug)]
enum Content {
    /// With no name it goes with the process, however that ends.
    #[cfg(target_os = "linux")]
    Nameless(File),
    Named(TempPath),
}

impl Draft {
    /// A `private` file is readable by its owner only. Any other gets the permissions of the one
    /// it replaces, or the usual ones.
    pub fn create(target: PathBuf, private: bool) -> io::Result<(File, Self)> {
        let old = match target.metadata() {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            old => old.ok().filter(|_| !private).map(|old| old.permissions()),
        };
        let mode = if private || old.is_some() { 0o600 } else { 0o666 };
        let (file, content) = nameless(&target, mode).map_or_else(|| named(&target, mode), Ok)?;
        old.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        Ok((file, Self { content, target }))
    }

    /// Puts the file in the place of its target, in one step.
    pub fn persist(self) -> io::Result<()> {
        let path = match self.content {
            // A link cannot replace a file, so the draft has a name of its own for an instant.
            #[cfg(target_os = "linux")]
            Content::Nameless(file) => {
                use rustix::fs::{AtFlags, CWD, linkat};
                let from = descriptor_path(&file);
                let link = |to: &Path| Ok(linkat(CWD, &from, CWD, to, AtFlags::SYMLINK_FOLLOW)?);
                beside(&self.target, link)?.into_temp_path()
            }
            Content::Named(path) => path,
        };
        path.persist(self.target).map_err(|error| error.error)
    }
}

/// `None` if the file system has no such files, or there is no `/proc` to name one through.
#[cfg(target_os = "linux")]
fn nameless(target: &Path, mode: u32) -> Option<(File, Content)> {
    use rustix::fs::{Mode, OFlags, open};
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let file = File::from(open(target.parent()?, flags, Mode::from_raw_mode(mode)).ok()?);
    let kept = file.try_clone().ok().filter(|kept| descriptor_path(kept).exists())?;
    Some((file, Content::Nameless(kept)))
}

#[cfg(not(target_os = "linux"))]
fn nameless(_: &Path, _: u32) -> Option<(File, Content)> {
    None
}

#[cfg(target_os = "linux")]
fn descriptor_path(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file)).into()
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn named(target: &Path, mode: u32) -> io::Result<(File, Content)> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    let (file, path) = beside(target, |path| options.open(path))?.into_parts();
    Ok((file, Content::Named(path)))
}

fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let folder = target.parent().unwrap_or(target);
    tempfile::Builder::new().prefix(".tacita-").suffix(".tmp").make_in(folder, make)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_named_draft_is_renamed_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("out.nt");
        drop(named(&target, 0o600).unwrap());
        let (mut file, content) = named(&target, 0o600).unwrap();
        file.write_all(b"new").unwrap();
        Draft { content, target: target.clone() }.persist().unwrap();
        assert_eq!(std::fs::read(target).unwrap(), b"new");
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    }
}
