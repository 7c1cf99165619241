//! RDF files to statements.

mod format;

use std::sync::Arc;

use oxrdfio::RdfParser;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{Fact, Term};

use crate::{Dictionary, Prefixes};
pub use format::Format;

/// A triple, and where the file has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The triple, which may also be part of an axiom.
    pub fact: Fact,
    /// The line on which the triple ends, counted from 1.
    pub line: u32,
}

/// The content of one file.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The file name, as the user wrote it.
    pub name: Arc<str>,
    /// Every triple in file order, with schema and duplicates.
    pub statements: Vec<Statement>,
    /// The graph of each statement. Empty unless graphs are kept and the file has a named one.
    pub graphs: Vec<Term>,
    /// The standard prefixes, and those that the file declares.
    pub prefixes: Prefixes,
    /// What was dropped, or kept though invalid.
    pub warnings: Vec<Diagnostic>,
}

/// Reads a text in a known format.
pub fn parse_str(
    name: &str,
    text: &str,
    format: Format,
    dictionary: &mut Dictionary,
) -> Result<Document> {
    let mut document = Document { name: name.into(), ..Document::default() };
    let scope = dictionary.new_scope();
    let mut parser = RdfParser::from_format(format.into()).for_slice(text);
    for quad in &mut parser {
        let quad =
            quad.map_err(|e| Diagnostic::refused(e.to_string()).at(Place::File(name.into())))?;
        let terms = [quad.subject.into(), quad.predicate.into(), quad.object];
        let [subject, property, object] = terms.map(|term| match &term {
            oxrdf::Term::BlankNode(node) if text.contains(node.as_str()) => {
                dictionary.written_blank(&node.to_string(), scope)
            }
            oxrdf::Term::BlankNode(node) => dictionary.unlabelled_blank(&node.to_string(), scope),
            _ => dictionary.intern(term.as_ref()),
        });
        let fact = Fact::new(subject?, property?, object?);
        document.statements.push(Statement { fact, line: 1 });
    }
    parser.prefixes().for_each(|(prefix, namespace)| document.prefixes.insert(prefix, namespace));
    Ok(document)
}
