//! A term as the SPARQL evaluator takes it.

use oxrdf::vocab::xsd;
use spareval::ExpressionTerm;
use tacita_logic::{Term, TermKind};
use tacita_rdf::Dictionary;

/// A term as it is spelled, unless the evaluator would mistake it.
///
/// The evaluator takes a number that is too long for it as no number, so that `isNumeric` would be
/// false and not an error. And it takes `"300"^^xsd:byte`, which is ill-typed, as 300. A value
/// whose spelling it cannot read is given in canonical form.
pub fn operand(term: Term, dictionary: &Dictionary) -> Option<oxrdf::Term> {
    use ExpressionTerm::{LangStringLiteral, OtherTypedLiteral, StringLiteral};
    let written = dictionary.term(term);
    match (term.kind(), written.clone().into()) {
        (TermKind::Helper, _) => None,
        (TermKind::Value, OtherTypedLiteral { .. }) if dictionary.value(term) != term => {
            operand(dictionary.value(term), dictionary)
        }
        (TermKind::Value, OtherTypedLiteral { datatype, .. }) => {
            (datatype != xsd::INTEGER && datatype != xsd::DECIMAL).then_some(written)
        }
        (
            TermKind::Text,
            StringLiteral(_) | LangStringLiteral { .. } | OtherTypedLiteral { .. },
        )
        | (TermKind::Iri | TermKind::Blank | TermKind::Value, _) => Some(written),
        (TermKind::Text, _) => None,
    }
}
