//! One fact or pattern, as a user types it on the command line.

use std::sync::Arc;

use tacita_diagnostic::{Result, Source};
use tacita_logic::{Arg, Term, TermKind, Variable};
use tacita_rdf::{Dictionary, Labelled, Prefixes};

use crate::lexer::Kind;
use crate::reader::Reader;
use crate::text::{Span, Text};

const SHAPE: &str =
    "write a subject, a property and an object, as in ':ann a :Minor' or ':ann ?p ?o'";

/// Reads `S P O`, with an optional final dot. A literal keeps its spelling, and any term can be a
/// `?variable`.
///
/// `_:label` is the blank node that has this label in `dictionary`, so load the data first.
pub fn parse_triple(
    source: &Arc<Source>,
    prefixes: &Prefixes,
    dictionary: &mut Dictionary,
) -> Result<[Arg; 3]> {
    let text = Text::whole(source);
    let mut prefixes = prefixes.clone();
    let mut reader = Reader::new(&text, &mut prefixes, dictionary, |_| {
        "use a prefix of the policy or the ontology, or write the whole IRI in <brackets>".into()
    });
    let mut names = indexmap::IndexSet::new();
    let mut term = |reader: &mut Reader, expected: &str, fits: fn(Term) -> bool| {
        let token = reader.lexer.next()?;
        let term = match token.kind {
            Kind::Variable(name) => {
                return Ok(Arg::from(Variable(names.insert_full(name.to_owned()).0 as u32)));
            }
            Kind::Blank(label) => Some(blank(reader, label, &token.span)?),
            _ => reader.constant(&token)?,
        };
        term.filter(|&term| fits(term))
            .map(Arg::from)
            .ok_or_else(|| reader.unexpected(&token, expected).remedy(SHAPE))
    };
    let subject = term(&mut reader, "an IRI or a blank node", |term| !term.is_literal())?;
    let property = if reader.eat("a")? {
        Term::TYPE.into()
    } else {
        term(&mut reader, "a property", |term| term.kind() == TermKind::Iri)?
    };
    let object = term(&mut reader, "an IRI, a blank node or a literal", |_| true)?;
    reader.expect_end("the end of the fact", SHAPE)?;
    Ok([subject, property, object])
}

fn blank(reader: &Reader, label: &str, span: &Span) -> Result<Term> {
    let made_up = reader.dictionary.find(oxrdf::BlankNodeRef::new_unchecked(label).into());
    let (files, remedy) = match reader.dictionary.blank_by_label(label) {
        Labelled::One(node) => return Ok(node),
        Labelled::None if let Some(node) = made_up => return Ok(node),
        Labelled::None => {
            ("no data file has", "use a label of the data, or of an output of the same flags")
        }
        Labelled::Ambiguous => ("several data files have", "relabel the node in one of them"),
    };
    Err(reader.text.refuse(span, format!("{files} the blank node _:{label}")).remedy(remedy))
}
