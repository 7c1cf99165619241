//! The parts that all warnings are built from.

use tacita_diagnostic::{Diagnostic, Place};
use tacita_policy::AtomSpans;

pub fn warning(code: &'static str, place: &Place, message: String) -> Diagnostic {
    Diagnostic::warning(message).code(code).at(place.clone())
}

/// The text from the first of these atoms to the last.
pub fn extent(atoms: &[AtomSpans]) -> Option<Place> {
    let spans = atoms.iter().filter_map(|spans| match &spans.atom {
        Place::Span(source, span) => Some((source, span.clone())),
        _ => None,
    });
    let whole =
        spans.reduce(|(source, a), (_, b)| (source, a.start.min(b.start)..a.end.max(b.end)));
    whole.map(|(source, span)| source.place(span))
}

/// A line of evidence that quotes an axiom.
pub fn quote(text: &str, place: Option<&Place>) -> String {
    place.map_or_else(|| text.to_owned(), |place| format!("{place}: {text}"))
}
