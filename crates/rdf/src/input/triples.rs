//! Writes triples from memory as N-Triples, so that they are read and checked like any file.

use std::fmt::Write;

use oxrdf::{LiteralRef, TermRef, Triple};

/// One line for each triple. oxrdf lets a caller skip its checks, so a name may hold anything: it
/// is escaped, and the reader then refuses it, where it would otherwise be taken for other triples.
pub(super) fn n_triples(triples: impl Iterator<Item = Triple>) -> String {
    let mut text = String::new();
    for Triple { subject, predicate, object } in triples {
        for term in [subject.as_ref().into(), predicate.as_ref().into(), object.as_ref()] {
            push_term(&mut text, term);
            text.push(' ');
        }
        text.push_str(".\n");
    }
    text
}

fn push_term(text: &mut String, term: TermRef<'_>) {
    match term {
        TermRef::NamedNode(iri) => {
            push_name(text, "<", iri.as_str());
            text.push('>');
        }
        TermRef::BlankNode(node) => push_name(text, "_:", node.as_str()),
        TermRef::Literal(literal) => {
            _ = write!(text, "{}", LiteralRef::new_simple_literal(literal.value()));
            if let Some(tag) = literal.language() {
                push_name(text, "@", tag);
            } else {
                text.push_str("^^");
                push_term(text, literal.datatype().into());
            }
        }
    }
}

fn push_name(text: &mut String, start: &str, name: &str) {
    text.push_str(start);
    for c in name.chars() {
        if c <= ' ' || "<>\"\\".contains(c) || (c == '#' && start != "<") {
            _ = write!(text, "\\u{:04X}", u32::from(c));
        } else {
            text.push(c);
        }
    }
}
