//! A term as the SPARQL evaluator takes it.

use oxrdf::vocab::xsd;
use spareval::ExpressionTerm;
use tacita_logic::{Term, TermKind};
use tacita_rdf::Dictionary;

/// The canonical form of a term, unless the evaluator would mistake it.
///
/// The evaluator takes a number that is too long for it as no number, so that `isNumeric` would be
/// false and not an error. And it takes `"300"^^xsd:byte`, which is ill-typed, as 300.
pub fn operand(term: Term, dictionary: &Dictionary) -> Option<oxrdf::Term> {
    use ExpressionTerm::{LangStringLiteral, OtherTypedLiteral, StringLiteral};
    let canonical = dictionary.term(dictionary.value(term));
    let is_faithful = match term.kind() {
        TermKind::Helper => false,
        TermKind::Iri | TermKind::Blank => true,
        TermKind::Text => matches!(
            canonical.clone().into(),
            StringLiteral(_) | LangStringLiteral { .. } | OtherTypedLiteral { .. }
        ),
        TermKind::Value => !matches!(
            canonical.clone().into(),
            OtherTypedLiteral { datatype, .. } if datatype == xsd::INTEGER || datatype == xsd::DECIMAL
        ),
    };
    is_faithful.then_some(canonical)
}
