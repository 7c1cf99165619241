//! The SHA-256 of inputs and outputs.

use std::fs;
use std::io::{Cursor, Write};

use sha2::{Digest, Sha256};
use tacita_rdf::{Dictionary, Input, OutputFile, ReadOptions};

use crate::{FORMATS, rewrite};

#[test]
fn digests_are_those_of_the_stored_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let options = ReadOptions { with_digest: true, ..ReadOptions::default() };
    for (format, suffix) in FORMATS.into_iter().zip(["", ".gz", ".bz2", ".xz", ".zst", ""]) {
        let text = rewrite("a.ttl", "<a:s> <a:p> 1 .", &[], format).unwrap() + &"\n".repeat(70_000);
        let path = folder.path().join(format!("a.{}{suffix}", format.extension()));
        let mut file = OutputFile::create_with_digest(&path, false).unwrap();
        file.write_all(text.as_bytes()).unwrap();
        let file = file.finish().unwrap();
        let written = file.sha256();
        file.commit().unwrap();
        let stored = fs::read(&path).unwrap();
        let expected: [u8; 32] = Sha256::digest(&stored).into();
        assert_eq!(written, Some(expected));
        let (source, digest) = Input::path(&path).read_text_with_digest().unwrap();
        assert!(source.text == text && digest == expected);
        let once = Input::reader("a", Cursor::new(stored));
        let document = tacita_rdf::read(&once, &options, &mut Dictionary::new()).unwrap();
        assert_eq!(document.sha256, Some(expected), "{format}");
    }
}

#[test]
fn nothing_is_hashed_unless_asked() {
    let folder = tempfile::tempdir().unwrap();
    let file = OutputFile::create(folder.path().join("a.nt"), false).unwrap();
    assert_eq!(file.finish().unwrap().sha256(), None);
    assert_eq!(crate::convert_with("a.nt", "", &ReadOptions::default()).unwrap().1.sha256, None);
}
