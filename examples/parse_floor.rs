//! Parses an N-Triples file with oxttl on two threads, and prints the number of triples.
//!
//! The benchmarks use it as a floor: the time that it takes just to read a dump.

use std::thread;

use anyhow::{Context, Result, anyhow};
use oxttl::NTriplesParser;

const THREADS: usize = 2;

// The allocator of the command, so that the two are compared on equal terms.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("usage: parse_floor FILE.nt")?;
    let parts = NTriplesParser::new().split_file_for_parallel_parsing(path, THREADS)?;
    let threads: Vec<_> = parts
        .into_iter()
        .map(|mut part| thread::spawn(move || part.try_fold(0, |n, triple| triple.map(|_| n + 1))))
        .collect();
    let mut triples: u64 = 0;
    for thread in threads {
        triples += thread.join().map_err(|_| anyhow!("a parser thread failed"))??;
    }
    println!("{triples}");
    Ok(())
}
