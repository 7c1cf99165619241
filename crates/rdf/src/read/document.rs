//! What reading a file gives.

use std::sync::Arc;

use tacita_diagnostic::Diagnostic;
use tacita_logic::{Fact, Term};

use super::format::Format;
use crate::Prefixes;

/// Stands for the default graph in [`Document::graphs`]. It is no term of any dictionary.
pub const DEFAULT_GRAPH: Term = Term(0);

/// A triple, and where the file has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The triple, which may also be part of an axiom.
    pub fact: Fact,
    /// The line on which the triple ends, counted from 1. JSON-LD may give a later one.
    pub line: u32,
}

/// The content of one file.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The file name, as the user wrote it.
    pub name: Arc<str>,
    /// The syntax that it was read as. Unless [`crate::ReadOptions::format`] says otherwise, Turtle
    /// is read as TriG, which includes it, and N-Triples under another name as N-Quads.
    pub format: Option<Format>,
    /// With [`crate::ReadOptions::with_digest`], the SHA-256 of the bytes as stored.
    pub sha256: Option<[u8; 32]>,
    /// Every triple in file order, with schema and duplicates.
    pub statements: Vec<Statement>,
    /// The graph of each statement, or [`DEFAULT_GRAPH`]. Empty unless
    /// [`crate::ReadOptions::keep_graphs`] is set and the file has a named graph.
    pub graphs: Vec<Term>,
    /// The standard prefixes, and those that the file declares.
    pub prefixes: Prefixes,
    /// What was dropped, or kept though invalid.
    pub warnings: Vec<Diagnostic>,
    /// With [`crate::ReadOptions::part`], a checksum of all triples, kept or not.
    pub checksum: u64,
}

impl Document {
    /// The triple of each statement.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.statements.iter().map(|statement| statement.fact)
    }
}
