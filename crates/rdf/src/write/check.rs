//! What a syntax cannot hold. N-Triples and N-Quads hold all that can be read.

use rayon::prelude::*;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Fact, Term};

use super::graph::{distinct, graph_order};
use super::names::is_blank_label;
use super::sorted::SortedFacts;
use super::xml::names::{is_xml_char, property_fault};
use crate::read::fault::Fault;
use crate::read::options::MAX_JSON_STRING_BYTES;
use crate::{Dictionary, Format, Graphs};

/// Refuses the first term, in the order of the facts, that the syntax cannot hold.
pub(super) fn check(
    facts: &SortedFacts,
    graphs: &Graphs,
    dictionary: &Dictionary,
    format: Format,
) -> Result<()> {
    if format == Format::RdfXml {
        for property in distinct(dictionary, facts.iter().map(|fact| fact.property)) {
            if let Some(fault) = dictionary.iri_of(property).and_then(property_fault) {
                let cause = format!("the property {} {fault}", dictionary.text(property));
                return Err(refusal(format, &cause, "write Turtle or N-Triples instead"));
            }
        }
    }
    let mut terms: Vec<_> = distinct(dictionary, facts.iter().flat_map(Fact::terms)).collect();
    if format.has_graphs() {
        let names = graphs.iter().flat_map(|(_, names)| names).copied();
        let mut names: Vec<_> = distinct(dictionary, names).collect();
        names.sort_unstable_by_key(|name| graph_order(dictionary, *name));
        terms.append(&mut names);
    }
    let refused = |term: &Term| Some((*term, term_refusal(dictionary, *term, format)?));
    let Some((term, refusal)) = terms.par_iter().find_map_first(refused) else { return Ok(()) };
    // A literal can be too long to quote, so the message says where it is.
    Err(match facts.iter().find(|fact| fact.object == term) {
        Some(fact) => {
            let [subject, property, _] = fact.terms().map(|term| dictionary.text(term));
            refusal.note(format!("it is an object of {subject} {property}"))
        }
        None => refusal,
    })
}

fn term_refusal(dictionary: &Dictionary, term: Term, format: Format) -> Option<Diagnostic> {
    let text = dictionary.text(term);
    let parsed = dictionary.term(term);
    let fault = match text.strip_prefix("_:") {
        // The text of a node that waits for a label has a `#`. Made-up labels are valid.
        Some(label) if is_blank_label(label) || label.contains('#') => None,
        Some(_) => Some(format!("the blank node label {text} is invalid")),
        None => Fault::of_term(parsed.as_ref()).map(|fault| fault.cause),
    };
    if let Some(cause) = fault {
        let remedy = "correct the term, or write N-Triples or N-Quads, which keep it as it is";
        return Some(refusal(format, &cause, remedy));
    }
    let cause = match (format, &parsed) {
        (Format::RdfXml, oxrdf::Term::Literal(literal)) => {
            let code = u32::from(literal.value().chars().find(|c| !is_xml_char(*c))?);
            format!("a literal has the character U+{code:04X}, which XML 1.0 lacks")
        }
        (Format::JsonLd, _) if text.len() > MAX_JSON_STRING_BYTES => {
            let limit = MAX_JSON_STRING_BYTES >> 20;
            format!("a term is longer than {limit} MiB, so the file could not be read again")
        }
        _ => return None,
    };
    Some(refusal(format, &cause, "write Turtle, TriG, N-Triples or N-Quads instead"))
}

fn refusal(format: Format, cause: &str, remedy: &str) -> Diagnostic {
    Diagnostic::refused(format!("cannot write {format}: {cause}")).remedy(remedy)
}
