//! One transaction, with its terms as text.

use std::sync::Arc;

use oxrdf::QuadRef;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{Fact, Term};

use crate::dictionary::{WARM_TERMS, spelling};
use crate::read::quad::terms_of;
use crate::{DEFAULT_GRAPH, Dictionary};

/// What the patch says is to become of a transaction.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Fate {
    /// It is to be applied.
    #[default]
    Committed,
    /// It ends in `TA`.
    Aborted,
    /// It has a row that cannot be read. This is the first.
    Malformed(Diagnostic),
}

/// How a row that is not taken as it stands is let through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waiver {
    /// It has an invalid term, and is kept.
    Kept,
    /// It cannot be read, and is dropped.
    Skipped,
    /// It could restate a hidden fact, and is dropped.
    Restating,
}

/// A row `A` or `D`, over the terms of a dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Whether the row is an `A`.
    pub is_added: bool,
    /// The triple, which may be part of an axiom.
    pub fact: Fact,
    /// The graph, or [`DEFAULT_GRAPH`].
    pub graph: Term,
    /// The line of the row.
    pub line: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StoredEdit {
    is_added: bool,
    /// Where each of the four terms starts in the text, and where the last ends.
    bounds: [usize; 5],
    line: u64,
}

/// Rows that take effect together, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Update {
    /// The file name in messages.
    pub file: Arc<str>,
    /// The position among the transactions of the file, from 1.
    pub number: u64,
    /// The line on which it starts.
    pub line: u64,
    /// The offset after its last row, before the line end.
    pub end: u64,
    /// It is a run of rows that was ended by a pause or by the end of the file, and by no row.
    pub is_cut: bool,
    /// What is to become of it.
    pub fate: Fate,
    /// The rows that were let through, each with its line and fault.
    pub waived: Vec<(Waiver, u64, String)>,
    /// The terms of all rows, in canonical N-Triples.
    text: String,
    rows: Vec<StoredEdit>,
}

impl Update {
    /// A transaction with no rows yet.
    pub fn new(file: Arc<str>, number: u64, line: u64) -> Self {
        let (fate, waived, text, rows) = Default::default();
        Self { file, number, line, end: 0, is_cut: false, fate, waived, text, rows }
    }

    /// The number of rows `A` and `D`.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// Appends a row.
    pub fn push(&mut self, is_added: bool, quad: QuadRef<'_>, line: u64) {
        let mut terms = terms_of(quad).map(spelling::of);
        let terms = [(); 4].map(|()| terms.next().unwrap_or_default());
        self.push_canonical(is_added, terms.each_ref().map(String::as_str), line);
    }

    /// The graph is empty for the default one.
    pub(super) fn push_canonical(&mut self, is_added: bool, terms: [&str; 4], line: u64) {
        let mut bounds = [self.text.len(); 5];
        for (term, end) in terms.into_iter().zip(&mut bounds[1..]) {
            self.text.push_str(term);
            *end = self.text.len();
        }
        self.rows.push(StoredEdit { is_added, bounds, line });
    }

    fn terms(&self, row: &StoredEdit) -> [&str; 4] {
        [0, 1, 2, 3].map(|at| &self.text[row.bounds[at]..row.bounds[at + 1]])
    }

    /// The property of each row `A`, in canonical N-Triples.
    pub fn added_properties(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().filter(|row| row.is_added).map(|row| self.terms(row)[1])
    }

    /// A line of this transaction's file.
    pub fn place(&self, line: u64) -> Place {
        Place::Line(Arc::clone(&self.file), line)
    }

    /// Interns the rows. `seen` is told of every term, also if a later one is refused.
    pub fn intern(
        &self,
        dictionary: &mut Dictionary,
        mut seen: impl FnMut(Term),
    ) -> Result<Vec<Edit>> {
        let mut edits = Vec::with_capacity(self.rows.len());
        for rows in self.rows.chunks(WARM_TERMS / 2) {
            if rows.len() > 4 {
                let ends = rows.iter().map(|row| self.terms(row)).flat_map(|t| [t[0], t[2]]);
                dictionary.warm(ends);
            }
            for row @ &StoredEdit { is_added, line, .. } in rows {
                let mut terms = [DEFAULT_GRAPH; 4];
                for (term, text) in terms.iter_mut().zip(self.terms(row)) {
                    if !text.is_empty() {
                        let interned = dictionary.intern_canonical(text);
                        *term = interned.map_err(|refusal| refusal.at(self.place(line)))?;
                        seen(*term);
                    }
                }
                let [subject, property, object, graph] = terms;
                let fact = Fact::new(subject, property, object);
                edits.push(Edit { is_added, fact, graph, line });
            }
        }
        Ok(edits)
    }
}
