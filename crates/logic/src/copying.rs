//! Copying between equals, as rules. `datalog/equality.dl` is the program's side.

use itertools::Itertools;
use tacita_diagnostic::Result;

use crate::{Arg, Atom, Dependency, Horn, Origin, Pattern, Predicate, Rewriter, Test};
use crate::{Term, Theory, Variable};

/// The original's term, its equal, and the other term of the fact.
const FROM: Arg = Arg::Variable(Variable(0));
const TO: Arg = Arg::Variable(Variable(1));
const OTHER: Arg = Arg::Variable(Variable(2));

impl Theory {
    /// The number that copying has as a rule: the one after all [`Self::dependencies`].
    pub fn copying_number(&self) -> usize {
        self.dependencies.len()
    }

    /// The number that cutting off blank nodes has as a rule of a release: the last of all.
    pub fn cut_off_number(&self) -> usize {
        self.copying_number() + 1
    }

    /// The name of the rule with a number, or the text of its axiom.
    pub fn rule_name(&self, number: usize) -> &str {
        if number == self.cut_off_number() {
            return "blank nodes that are cut off";
        }
        let copying = || &self.ontology.axiom(self.copying).text;
        self.dependencies.get(number).map_or_else(copying, |rule| &rule.name)
    }

    /// The classes and properties whose facts are copied: those that the policy depends on.
    pub fn copied(&self) -> impl Iterator<Item = Predicate> {
        self.activation.predicates.keys().copied().filter(|copied| copied.term() != Term::SAME_AS)
    }

    /// The rules that copy the facts of a class or property: one for each place in such a fact.
    pub fn copying_rules(
        &self,
        copied: Predicate,
        rewriter: &Rewriter<'_>,
    ) -> Result<Vec<Dependency>> {
        let originals = match copied {
            Predicate::Class(class) => vec![Atom::Class(class, FROM)],
            Predicate::Property(p) => {
                vec![Atom::Property(p, FROM, OTHER), Atom::Property(p, OTHER, FROM)]
            }
        };
        let rule = |original: Atom| {
            let atoms = vec![Atom::Property(Term::SAME_AS, FROM, TO), original];
            let body = Pattern::new(atoms, vec![Test::Distinct(FROM, TO)]);
            let conclusion = original.map(|arg| if arg == FROM { TO } else { arg });
            let mut rule = Dependency {
                name: self.rule_name(self.copying_number()).to_owned(),
                place: None,
                origin: Origin::Horn(Horn {
                    premises: body.clone(),
                    conclusion,
                    axiom: self.copying,
                }),
                named: body.variables().unique().collect(),
                condition_only: Vec::new(),
                body,
                condition: Pattern::default(),
                rewritings: Vec::new(),
                replacement: None,
                heads: vec![Pattern::from_iter([conclusion])],
            };
            let rewritings = rewriter.rewrite(&rule.body, &rule.named);
            rule.rewritings = rewritings.map_err(|_| rule.too_many_rewritings())?;
            Ok(rule)
        };
        originals.into_iter().map(rule).collect()
    }

    /// The arguments that must not be literals for a rule to apply. Those of a policy have none.
    pub fn individuals(&self, rule: &Dependency) -> Vec<Arg> {
        let Some(horn) = rule.horn() else { return Vec::new() };
        let original = (horn.axiom == self.copying).then_some(FROM);
        horn.individuals().into_iter().chain(original).unique().collect()
    }
}
