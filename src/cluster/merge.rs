//! Writes the sorted parts of all processes as one file, without gathering them first.

use std::io::{self, Write};

use itertools::Itertools;
use tacita_cluster::Cluster;
use tacita_logic::Fact;
use tacita_rdf::{Dictionary, SortedFacts};

use super::{to_bytes, to_words};
use crate::Instance;

const FACTS_PER_MESSAGE: usize = 1 << 14;
const BYTES_PER_WRITE: usize = 1 << 20;

type Run<'a> = Box<dyn Iterator<Item = io::Result<Fact>> + 'a>;

impl Instance {
    /// Writes sorted facts. In a cluster, process 0 writes those of all, and `out` of the others
    /// gets nothing.
    pub(crate) fn write_merged(&self, own: &SortedFacts, out: impl Write + Send) -> io::Result<()> {
        match self.cluster.as_deref() {
            None => self.pool.install(|| own.write(&self.terms.read(), out)),
            Some(cluster) if cluster.process() == 0 => merge(cluster, &self.terms.read(), own, out),
            Some(cluster) => send(cluster, own),
        }
    }
}

/// An empty message ends the facts.
fn send(cluster: &Cluster, own: &SortedFacts) -> io::Result<()> {
    let pieces = own.chunks().iter().flat_map(|chunk| chunk.chunks(FACTS_PER_MESSAGE));
    pieces.chain([&[][..]]).try_for_each(|piece| {
        let words = piece.iter().flat_map(|&fact| <[u32; 3]>::from(fact));
        cluster.send(0, &to_bytes(words)).map_err(io::Error::other)
    })
}

fn receive(cluster: &Cluster, from: usize) -> Run<'_> {
    let messages = std::iter::repeat_with(move || cluster.receive(from).map_err(io::Error::other));
    let pieces = messages.take_while(|message| !message.as_ref().is_ok_and(Vec::is_empty));
    let facts = |message: Vec<u8>| crate::run::into_facts(vec![to_words(&message)]).concat();
    Box::new(pieces.map_ok(facts).flatten_ok())
}

fn merge(
    cluster: &Cluster,
    terms: &Dictionary,
    own: &SortedFacts,
    mut out: impl Write,
) -> io::Result<()> {
    let own: Run<'_> = Box::new(own.iter().map(Ok));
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
