//! The last pass, over the triples whose fate depends on the axioms.

use itertools::Itertools;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Atom, Fact, Predicate, Term};
use tacita_rdf::Dictionary;

use super::annotations;
use super::hierarchy::subproperties;
use crate::axioms::Schema;
use crate::files::{Files, retain};
use crate::marks::{Mark, Marks};
use crate::refusal::Refused;
use crate::repeats::Repeats;
use crate::report::{self, Report};
use crate::word::Word;

/// Leaves only facts in the documents, and adds those that axioms became.
pub(crate) fn settle(
    files: &mut Files,
    schema: &mut Schema,
    marks: &mut Marks,
    report: &mut Report,
) {
    refuse_disguised_axioms(files, schema, marks, report);
    if schema.has_structure {
        remove_structure(files, schema, marks);
    }
    annotations::remove(files, schema, marks);
    schema.facts.drain(..).for_each(|(fact, origin)| files.push(fact, origin));
}

/// Whether a triple states an axiom through a subproperty of a schema property or of `rdf:type`.
pub(crate) fn disguises_axiom(fact: Fact, marks: &Marks, dictionary: &Dictionary) -> bool {
    let is_axiom_class = |term| {
        matches!(Word::of(term, dictionary), Word::Has(_)) || marks.has(term, Mark::EXPRESSION)
    };
    marks.has(fact.property, Mark::STATES_AXIOMS)
        || marks.has(fact.property, Mark::TYPING)
            && (is_axiom_class(fact.object) || is_axiom_class(fact.subject))
}

fn refuse_disguised_axioms(files: &Files, schema: &Schema, marks: &mut Marks, report: &mut Report) {
    const REMEDY: &str = "state the axiom with the built-in property itself";
    let ontology = &schema.normal.ontology;
    let stating = subproperties(ontology, schema.normal.stating_axioms.iter().copied());
    let typing = subproperties(ontology, ontology.typing.iter().map(|(role, _)| role.property));
    if stating.is_empty() && typing.is_empty() {
        return;
    }
    stating.into_iter().for_each(|property| marks.set(property, Mark::STATES_AXIOMS));
    typing.into_iter().for_each(|property| marks.set(property, Mark::TYPING));

    // A rule with such a premise derives nothing unless a triple or another rule is refused.
    let states_axioms = |atom: &Atom| matches!(atom, Atom::Property(name, ..) if marks.has(*name, Mark::STATES_AXIOMS));
    let concluded = (ontology.horn.iter())
        .filter(|horn| {
            states_axioms(&horn.conclusion) && !horn.premises.atoms.iter().any(states_axioms)
        })
        .map(|horn| (horn.conclusion.predicate().term(), horn.axiom));
    for (property, axiom) in concluded.chain(ontology.reflexive.iter().copied()).unique() {
        if marks.has(property, Mark::STATES_AXIOMS) {
            let name = files.show(property);
            let message = format!("this axiom derives {name}, a subproperty of a schema property");
            let cause = report::refusal_of(ontology.axiom(axiom), message);
            report.refuse(Refused::Axiom, cause.remedy(REMEDY));
        }
    }

    // An omitted axiom that could derive further axioms could reach any policy.
    let disguising = Mark::STATES_AXIOMS | Mark::TYPING;
    let could_disguise = |predicate: &Predicate| marks.has(predicate.term(), disguising);
    for omission in ontology.omissions.iter().filter(|o| o.derives.iter().any(could_disguise)) {
        let own = Refused::Omission(omission.axiom);
        if let Some(refusal) = report.refusals.iter_mut().find(|refusal| refusal.refused == own) {
            refusal.refused = Refused::Axiom;
        }
    }

    let mut disguised = Repeats::default();
    for (fact, origin) in files.statements().chain(schema.facts.iter().copied()) {
        if marks.has(fact.property, disguising) && disguises_axiom(fact, marks, files.dictionary) {
            disguised.add(fact, origin);
        }
    }
    disguised.refuse(files, report, |fact| {
        let name = files.show(fact.property);
        let message = format!(
            "this triple states an axiom through {name}, a subproperty of a schema property"
        );
        Diagnostic::refused(message).remedy(REMEDY)
    });
}

/// Takes out the lists of axioms and all that is said of withheld ones, and replaces anonymous
/// classes by their helpers.
fn remove_structure(files: &mut Files, schema: &Schema, marks: &Marks) {
    let dictionary = files.dictionary;
    for document in &mut files.documents {
        retain(document, |statement| {
            let fact = &mut statement.fact;
            if fact.property == Term::TYPE && marks.has(fact.object, Mark::EXPRESSION) {
                match schema.anonymous_classes.get(&fact.object) {
                    Some(Some(helper)) => fact.object = *helper,
                    Some(None) => return false,
                    None => {}
                }
            }
            !marks.has(fact.subject, Mark::STRUCTURE)
                || !marks.has(fact.subject, Mark::WITHHELD)
                    && !matches!(Word::of(fact.property, dictionary), Word::First | Word::Rest)
        });
    }
}
