//! Output files, whole or not at all.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use tacita_diagnostic::Kind;
use tacita_rdf::{Input, OutputFile, check_distinct, write_failure};

use crate::assert_says;

fn start(path: impl AsRef<Path>, private: bool) -> OutputFile {
    let mut file = OutputFile::create(path, private).unwrap();
    file.write_all(b"new").unwrap();
    file
}

fn mode(path: &Path) -> u32 {
    path.metadata().unwrap().permissions().mode() & 0o777
}

#[test]
fn the_old_file_stays_until_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.nt");
    fs::write(&path, "old").unwrap();
    drop(start(&path, false));
    drop(start(&path, false).finish().unwrap());
    let finished = start(&path, false).finish().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    finished.commit().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn permissions_are_usual_inherited_or_private() {
    let folder = tempfile::tempdir().unwrap();
    let [path, usual] = ["out.nt", "usual"].map(|name| folder.path().join(name));
    fs::write(&usual, "").unwrap();
    start(&path, false).commit().unwrap();
    assert_eq!(mode(&path), mode(&usual));
    fs::set_permissions(&path, Permissions::from_mode(0o660)).unwrap();
    start(&path, false).commit().unwrap();
    assert_eq!(mode(&path), 0o660);
    start(&path, true).commit().unwrap();
    assert_eq!(mode(&path), 0o600);
}

#[test]
fn follows_a_link_even_to_a_new_file() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    symlink("target", &link).unwrap();
    start(&link, false).commit().unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(folder.path().join("target")).unwrap(), "new");
}

#[test]
fn writes_a_pipe_in_place_and_says_when_it_is_closed() {
    let (mut reader, writer) = io::pipe().unwrap();
    let path = format!("/dev/fd/{}", writer.as_raw_fd());
    start(&path, true).commit().unwrap();
    let mut received = [0; 3];
    reader.read_exact(&mut received).unwrap();
    assert_eq!(&received, b"new");
    let file = start(&path, false);
    drop(reader);
    let failure = file.commit().unwrap_err();
    assert_eq!(failure.details().kind, Kind::Environment);
    assert_says(failure, &[&path, "pipe was closed"]);
}

#[test]
fn explains_a_full_disk_and_a_bad_path() {
    assert_says(
        write_failure("a.nt", &io::ErrorKind::StorageFull.into()),
        &["a.nt", "disk is full"],
    );
    let folder = tempfile::tempdir().unwrap();
    for name in ["absent/out.nt", "absent/", "."] {
        let failure = OutputFile::create(folder.path().join(name), false).err().unwrap();
        assert_eq!(failure.details().kind, Kind::Environment);
    }
}

#[test]
fn no_output_is_an_input_or_another_output() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("data"), "").unwrap();
    fs::create_dir(path("sub")).unwrap();
    fs::hard_link(path("data"), path("hard")).unwrap();
    symlink("data", path("soft")).unwrap();
    symlink("new", path("dangling")).unwrap();
    let inputs = [Input::path(path("data"))];
    for other in ["data", "hard", "soft", "sub/../data", "sub/../new", "dangling"] {
        let refusal = check_distinct(&inputs, &[path("new"), path(other)]).unwrap_err();
        assert_eq!(refusal.details().kind, Kind::Usage);
        assert_says(refusal, &[other, "would overwrite"]);
    }
    let null = || "/dev/null".into();
    assert_eq!(check_distinct(&inputs, &[path("new"), path("sub/new"), null(), null()]), Ok(()));
    assert!(check_distinct(&[Input::Stdin, Input::Stdin], &[path("new")]).is_err());
}
