//! The W3C's tests of N-Triples.

use std::fs;
use std::path::{Path, PathBuf};

use tacita_diagnostic::Result;
use tacita_rdf::{Format, ReadOptions};

fn files(folder: &str) -> Vec<PathBuf> {
    let outside = std::env::var("TACITA_TEST_DATA").unwrap_or_else(|_| "../shared".into());
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(outside).join("w3c").join(folder);
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.filter(|path| path.extension().unwrap() == "nt").collect();
    assert!(files.len() > 20);
    files
}

fn convert(path: &Path) -> Result<String> {
    let options = ReadOptions { format: Some(Format::NTriples), ..ReadOptions::default() };
    Ok(crate::convert_with("test", fs::read(path).unwrap(), &options)?.0)
}

#[test]
#[ignore = "needs outside data"]
fn reads_valid_files_in_any_syntax_that_includes_them() {
    for path in files("valid") {
        for name in ["a.nt", "a.ttl", "a"] {
            assert_eq!(convert(&path), Ok(crate::convert(name, fs::read(&path).unwrap())));
        }
    }
}

#[test]
#[ignore = "needs outside data"]
fn refuses_invalid_files() {
    for path in files("invalid") {
        assert!(convert(&path).is_err(), "{path:?}");
    }
}

#[test]
#[ignore = "needs outside data"]
fn writes_the_canonical_form() {
    for path in files("canonical") {
        let expected = fs::read_to_string(path.with_extension("expected")).unwrap();
        let mut lines: Vec<_> = expected.split_inclusive('\n').collect();
        lines.sort_unstable();
        assert_eq!(convert(&path), Ok(lines.concat()), "{path:?}");
    }
}
