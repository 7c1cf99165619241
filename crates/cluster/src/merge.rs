//! Writes the sorted parts of all processes as one file, without gathering them first.

use std::io::{self, Write};

use itertools::Itertools;
use tacita_logic::Fact;
use tacita_rdf::{Dictionary, SortedFacts};

use crate::cluster::Cluster;
use crate::processes::{decode, encode};

const FACTS_PER_MESSAGE: usize = 1 << 14;
const BYTES_PER_WRITE: usize = 1 << 20;

type SortedRun<'a> = Box<dyn Iterator<Item = io::Result<Fact>> + 'a>;

impl Cluster {
    /// Has process 0 write the facts of all processes. `out` of the others gets nothing.
    pub fn write_merged(
        &self,
        terms: &Dictionary,
        own: &SortedFacts,
        out: impl Write,
    ) -> io::Result<()> {
        if self.process() == 0 { merge(self, terms, own, out) } else { send(self, own) }
    }
}

/// A message with no facts ends them.
fn send(cluster: &Cluster, own: &SortedFacts) -> io::Result<()> {
    let pieces = own.chunks().iter().flat_map(|chunk| chunk.chunks(FACTS_PER_MESSAGE));
    let sent = pieces.chain([&[][..]]).try_for_each(|piece| cluster.send(0, &encode(piece)?));
    sent.map_err(io::Error::other)
}

fn receive(cluster: &Cluster, from: usize) -> SortedRun<'_> {
    let pieces = std::iter::repeat_with(move || decode(&cluster.receive(from)?));
    let pieces = pieces.take_while(|piece| !piece.as_ref().is_ok_and(Vec::is_empty));
    Box::new(pieces.map(|piece| piece.map_err(io::Error::other)).flatten_ok())
}

fn merge(
    cluster: &Cluster,
    terms: &Dictionary,
    own: &SortedFacts,
    mut out: impl Write,
) -> io::Result<()> {
    let own: SortedRun<'_> = Box::new(own.iter().map(Ok));
    let runs = (1..cluster.size()).map(|from| receive(cluster, from)).chain([own]);
    // An error comes first, and so ends the merge at once.
    let is_before = |a: &io::Result<Fact>, b: &io::Result<Fact>| match (a, b) {
        (Ok(a), Ok(b)) => {
            let difference = a.terms().into_iter().zip(b.terms()).find(|(a, b)| a != b);
            difference.is_some_and(|(a, b)| terms.text(a) < terms.text(b))
        }
        _ => a.is_err(),
    };
    let mut text = String::new();
    let is_repeat =
        |a: &io::Result<Fact>, b: &io::Result<Fact>| matches!((a, b), (Ok(a), Ok(b)) if a == b);
    for fact in runs.kmerge_by(is_before).dedup_by(is_repeat) {
        terms.push_line(&mut text, fact?);
        if text.len() >= BYTES_PER_WRITE {
            out.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    out.write_all(text.as_bytes())
}
