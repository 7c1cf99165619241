//! Prepares an instance for the rules that have a `REPLACE`.

use std::sync::Arc;

use foldhash::HashSet;
use itertools::Itertools;
use rayon::prelude::*;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Arg, Dependency, Fact, Predicate, Term};

use crate::evaluator::Evaluator;
use crate::instance::Instance;

impl Instance {
    /// Makes the evaluator, and numbers the new value of every fact that could get one.
    pub(crate) fn prepare_expressions(&mut self) -> Result<()> {
        let mut evaluator = Evaluator::new(self.terms.clone(), self.policy.filters.clone());
        for rule in self.theory.replacing() {
            let expression = rule.replacement.iter().map(|replacement| replacement.expression);
            evaluator.replacements.extend(expression.cartesian_product(properties(rule)));
        }
        if !evaluator.replacements.is_empty() {
            evaluator.single_valued = self.single_valued()?;
            self.intern_new_values(&evaluator)?;
        }
        self.evaluator = Arc::new(evaluator);
        Ok(())
    }

    /// The properties that allow one value. Refuses to replace one whose value names its subject.
    fn single_valued(&self) -> Result<HashSet<Term>> {
        let (keys, functional): (Vec<_>, Vec<_>) =
            self.theory.identifying_roles().into_iter().partition(|(role, _)| role.is_inverse);
        for (rule, (role, axiom)) in
            self.theory.replacing().flat_map(|rule| keys.iter().map(move |key| (rule, key)))
        {
            let axiom = self.theory.ontology.axiom(*axiom);
            // Equality itself is single-valued, so it gets no new value that could merge anything.
            if let (Some(replacement), Some(place)) = (&rule.replacement, &axiom.place)
                && can_replace(rule, role.property)
            {
                let name = self.show(role.property);
                return Err(Diagnostic::refused(format!(
                    "REPLACE cannot coarsen {name}: two subjects with one new value would become one individual"
                ))
                .at(replacement.place.clone())
                .note(format!("{place}: {}", axiom.text))
                .remedy(format!("hide {name} with no REPLACE")));
            }
        }
        Ok(functional.into_iter().map(|(role, _)| role.property).collect())
    }

    /// All processes number their terms alike, though each has only its part of the facts.
    fn intern_new_values(&mut self, evaluator: &Evaluator) -> Result<()> {
        let own: HashSet<(bool, String)> = {
            let dictionary = &*self.terms.read();
            let facts = self.documents.par_iter().flat_map(|d| &d.statements).map(|s| s.fact);
            let new = |fact: Fact| {
                let values = evaluator.new_values(fact, dictionary).into_iter();
                values.map(move |value| {
                    (fact.property == Term::TYPE, tacita_rdf::term_text(value.as_ref()))
                })
            };
            facts.flat_map_iter(new).collect()
        };
        let mut all = self.processes.share(own.into_iter().collect())?;
        all.par_sort_unstable();
        let mut dictionary = self.terms.write();
        for (is_class, text) in all {
            let term = dictionary.intern_canonical(&text)?;
            self.names.asserted.extend(is_class.then_some(Predicate::Class(term)));
        }
        Ok(())
    }
}

/// The properties of the facts that a rule replaces.
fn properties(rule: &Dependency) -> Vec<Term> {
    let of = |name| if let Predicate::Property(property) = name { property } else { Term::TYPE };
    rule.body_predicates().into_iter().map(of).unique().collect()
}

fn can_replace(rule: &Dependency, property: Term) -> bool {
    let Some([.., own]) = rule.sole_triple() else { return false };
    let named = |arg: Arg| if arg == own { property.into() } else { arg };
    let mut tests = rule.body.tests.iter().chain(&rule.condition.tests);
    own == property.into()
        || own.variable().is_some() && !tests.any(|test| test.map(named).is_false())
}
