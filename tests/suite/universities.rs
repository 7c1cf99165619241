//! The files of OWL2Bench, for the tests that need outside data.

use std::fs::File;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{outside_data, read};

/// A file of the benchmark.
pub fn file(name: &str) -> PathBuf {
    outside_data("owl2bench").join(name)
}

/// The sizes to test. `TACITA_UNIVERSITIES=1,5,10,50` asks for others than 1 and 5.
pub fn sizes() -> Vec<u32> {
    let asked = std::env::var("TACITA_UNIVERSITIES").unwrap_or_else(|_| "1,5".to_owned());
    asked.split(',').map(|size| size.trim().parse().unwrap()).collect()
}

/// The results for one size.
pub fn expected(size: u32) -> Value {
    serde_json::from_str::<Value>(&read(file("expected.json"))).unwrap()[size.to_string()].take()
}

/// The data of one size as N-Triples. It is unpacked once, into the build folder.
pub fn unpacked(size: u32) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let path = folder.join(format!("universities-{size}.nt"));
    if !path.exists() {
        // Tests run side by side, so none may see half a file.
        let mut draft = tempfile::NamedTempFile::new_in(folder).unwrap();
        let archive = File::open(file(&format!("universities-{size}.nt.zst"))).unwrap();
        zstd::stream::copy_decode(archive, &mut draft).unwrap();
        draft.persist(&path).unwrap();
    }
    path
}
