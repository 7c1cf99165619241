//! W12 and W13: what a reader finds in the ontology, and a condition does not.

use itertools::Itertools;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Arg, Atom, Concept, Link, Role, Term};

use crate::checker::Checker;
use crate::located::Located;
use crate::report::{quote, warning};

impl Checker<'_> {
    /// W12: the properties of a condition that also annotate something in an ontology file.
    pub(crate) fn unseen_annotations(self, rule: Located<'_>) -> Vec<Diagnostic> {
        let vocabulary = &self.names.vocabulary;
        let atoms = rule.body().chain(rule.condition()).map(|(atom, _)| atom);
        // The subject of a plain fact is no class, so the labels of classes are of no concern.
        let is_individual = |subject: Arg| {
            atoms.clone().any(|atom| {
                atom.args().next() == Some(subject)
                    && !vocabulary.set_aside.contains(&atom.predicate().term())
            })
        };
        let properties = rule.properties(&rule.rule.condition, &rule.spans.condition);
        let warnings = properties.filter_map(|(property, subject, place)| {
            let set_aside = match subject.is_some_and(is_individual) {
                true => &vocabulary.set_aside_of_individuals,
                false => &vocabulary.set_aside,
            };
            let below = self.theory.hierarchy.roles_below(Role::forward(property));
            let is_unseen = |name: &Term| {
                set_aside.contains(name) && vocabulary.set_aside_for_good.contains(name)
            };
            let name = self.show(below.iter().map(|role| role.property).find(is_unseen)?);
            let message = format!(
                "an ontology file has annotations with {name}, which this condition does not see"
            );
            let found = warning("W12", place, message)
                .label("this matches the data, and none of those annotations")
                .remedy(format!(
                    "declare {name} an object or data property, or give that file as data too"
                ));
            Some(found)
        });
        warnings.collect()
    }

    /// W13: a path over `rdfs:subClassOf`, to a class that an axiom beyond OWL 2 QL defines.
    pub(crate) fn unseen_subclasses(self, rule: Located<'_>) -> Vec<Diagnostic> {
        let ontology = &self.theory.ontology;
        let paths = rule.rule.condition.paths.iter().zip(&rule.spans.condition.paths);
        let warnings = paths.filter_map(|(path, place)| {
            let step = path.steps().find(|step| step.link == Link::Subclass)?;
            let horn = match step.oriented(path.from, path.to) {
                [_, Arg::Constant(top)] if path.steps().all_equal() => {
                    let below = self.theory.hierarchy.concepts_below([Concept::Class(top)]);
                    ontology.horn.iter().find(|horn| {
                        Concept::of(horn.conclusion.predicate()).any(|one| below.contains(&one))
                    })
                }
                // The path could lead to any class.
                _ => ontology.horn.iter().find(|horn| matches!(horn.conclusion, Atom::Class(..))),
            }?;
            let axiom = ontology.axiom(horn.axiom);
            let message = "rdfs:subClassOf misses the subclasses that only an axiom beyond OWL 2 QL gives";
            let found = warning("W13", place, message.to_owned())
                .note(quote(&axiom.text, axiom.place.as_ref()))
                .remedy("classify the ontology with an OWL reasoner, and give the result as a further --ontology");
            Some(found)
        });
        warnings.collect()
    }
}
