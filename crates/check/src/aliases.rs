//! W14: a rule names an individual that has another name, and the link between them is hidden.
//!
//! If that link is a violation on its own, nothing else has to go with it. The policy is then
//! satisfied with all that is said of the other name still published.

use foldhash::HashMap;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Arg, Link, Predicate, Term};

use crate::checker::Checker;
use crate::located::Located;
use crate::report::warning;

impl Checker<'_> {
    /// Whether a rule can hide an `owl:sameAs` fact on its own.
    pub fn hides_equalities(self) -> bool {
        let names = [Term::SAME_AS, Term::UNLISTED].map(Predicate::Property);
        self.rules().any(|located| {
            let asked = self.theory.dependencies[located.index].body_predicates();
            located.rule.body.goals().count() == 1 && names.iter().any(|name| asked.contains(name))
        })
    }

    /// `aliases` has another name for each individual that has one.
    pub(crate) fn alias(
        self,
        located: Located<'_>,
        aliases: &HashMap<Term, Term>,
    ) -> Option<Diagnostic> {
        let (rule, spans) = (located.rule, located.spans);
        let is_followed = |term: Term| {
            rule.condition.paths.iter().any(|path| {
                [path.from, path.to].contains(&term.into())
                    && path.steps().any(|step| step.link == Link::Property(Term::SAME_AS))
            })
        };
        // Equality copies the facts that meet a condition, so only a list there misses an alias.
        let is_named = |term: Term| {
            let mut lists = rule.body.tests.iter().chain(&rule.condition.tests);
            rule.body.goals().any(|goal| goal.args().any(|arg| arg == term.into()))
                || lists.any(|test| test.list().is_some_and(|list| list.terms.contains(&term)))
        };
        let in_atoms = located.body().flat_map(|(atom, spans)| atom.args().zip(&spans.args));
        let mentions = spans.body.mentions.iter().chain(&spans.condition.mentions);
        let mut names = in_atoms.chain(mentions.map(|one| (one.term.into(), &one.place)));
        names.find_map(|(arg, place)| {
            let Arg::Constant(term) = arg else { return None };
            let alias = aliases.get(&term).filter(|_| is_named(term) && !is_followed(term))?;
            let [name, alias] = [term, *alias].map(|term| self.show(term));
            let message = format!("{name} is also {alias}, which rule {} misses", rule.name);
            let found = warning("W14", place, message)
                .note(format!("where a rule hides that owl:sameAs, the facts about {alias} stay"))
                .remedy(format!("write a variable, and WHEN {{ {name} owl:sameAs* ?variable }}"));
            Some(found)
        })
    }
}
