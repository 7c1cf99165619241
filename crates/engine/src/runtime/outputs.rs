//! What comes out of a run.

use foldhash::HashMap;

use crate::checked::{Checked, MAX_INPUT_WORDS, OutputId};
use crate::program::ProgramError;

/// Outputs grow by chunks of about this many words, so that they are never copied.
const CHUNK_WORDS: usize = 1 << 18;

/// A row that entered or left an output of a live run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    /// The epoch whose updates caused it. The first rows are epoch 0.
    pub epoch: u32,
    /// The output.
    pub output: OutputId,
    /// Whether the row entered.
    pub is_added: bool,
    /// The row, padded with zeros.
    pub row: [u32; MAX_INPUT_WORDS],
}

/// The outputs of a batch run.
#[derive(Debug)]
pub struct Outputs(HashMap<String, Rows>);

/// The rows of one output, in no order and with repeats.
///
/// A row of a traced relation has two more words: the round, and the change in its count as an
/// `i32`. An output with no columns has one word, 0, for each row.
#[derive(Debug)]
pub struct Rows {
    name: String,
    width: usize,
    chunks: Vec<Vec<u32>>,
}

impl Outputs {
    /// Joins the parts of all workers.
    pub(crate) fn new(program: &Checked, mut parts: Vec<Collector>) -> Self {
        let outputs = program.outputs.iter().enumerate().map(|(output, &relation)| {
            let name = program.name(relation).to_owned();
            let trace = if program.relation(relation).is_traced { 2 } else { 0 };
            let width = (program.widths[relation] + trace).max(1);
            let parts = parts.iter_mut().filter_map(|part| part.0.get_mut(output));
            (name.clone(), Rows { name, width, chunks: parts.flat_map(std::mem::take).collect() })
        });
        Self(outputs.collect())
    }

    /// Takes an output. Each can be taken once: an empty result in its place could publish a
    /// secret.
    pub fn take(&mut self, name: &str) -> Result<Rows, ProgramError> {
        let unknown = || ProgramError(format!("{name} is no output, or was taken before"));
        self.0.remove(name).ok_or_else(unknown)
    }
}

impl Rows {
    /// The words, in chunks of whole rows, provided that a row has `width` of them.
    pub fn into_words(self, width: usize) -> Result<Vec<Vec<u32>>, ProgramError> {
        if width == self.width {
            Ok(self.chunks)
        } else {
            Err(ProgramError(format!("{} has {} words, not {width}", self.name, self.width)))
        }
    }

    /// Reads each row, provided that it has `N` words. Each chunk is freed once it is read.
    pub fn decode<const N: usize, T>(
        self,
        read: impl Fn([u32; N]) -> T,
    ) -> Result<Vec<Vec<T>>, ProgramError> {
        let decode = |chunk: Vec<u32>| chunk.as_chunks().0.iter().copied().map(&read).collect();
        Ok(self.into_words(N)?.into_iter().map(decode).collect())
    }
}

/// One worker's part of each output of a batch run.
#[derive(Default)]
pub(crate) struct Collector(Vec<Vec<Vec<u32>>>);

impl Collector {
    /// `trace` is the round and the change, if the output is traced.
    #[inline]
    pub fn push(&mut self, output: usize, row: &[u32], trace: Option<(u32, i32)>) {
        if self.0.len() <= output {
            self.0.resize(output + 1, Vec::new());
        }
        let chunks = &mut self.0[output];
        let chunk = match chunks.last_mut() {
            Some(chunk) if chunk.len() + row.len() + 2 <= CHUNK_WORDS => chunk,
            Some(_) => chunks.push_mut(Vec::with_capacity(CHUNK_WORDS)),
            None => chunks.push_mut(Vec::new()),
        };
        row.iter().for_each(|&word| chunk.push(word));
        match trace {
            Some((round, change)) => chunk.extend([round, change.cast_unsigned()]),
            None if row.is_empty() => chunk.push(0),
            None => {}
        }
    }
}
