//! The classes and properties that a policy names, or may stand for.

use crate::instance::atom::Predicate;
use crate::reasoner::horn::{Predicates, predicates};
use crate::reasoner::ontology::Ontology;
use crate::{Argument, Facts, Link, Path, Pattern, Rule, TYPE, Term};

impl Ontology {
    /// Every class and property that can hold of something, given `facts`.
    pub(crate) fn vocabulary(&self, facts: &Facts) -> Predicates {
        let mut all = self.hierarchy.predicates();
        all.extend(predicates(self.horn.iter().flat_map(Rule::patterns)));
        all.extend(facts.iter().map(|fact| fact.key()));
        all
    }

    /// What the rules use directly. A variable uses all that its `VALUES` let it be.
    pub(crate) fn used_by(&self, rules: &[Rule], facts: &Facts) -> Predicates {
        let mut used = predicates(rules.iter().flat_map(Rule::patterns));
        for rule in rules.iter().filter(|rule| !rule.is_plain()).flat_map(Rule::unfolded) {
            let vocabulary = self.vocabulary(facts);
            let with_body = rule.conditions.iter().map(|side| rule.body.and(side));
            for pattern in with_body.chain(rule.heads) {
                used.extend(predicates([&pattern]));
                for link in &pattern.links {
                    used.extend(vocabulary.iter().filter(|&&p| may_use(link, &pattern, p)));
                    used.extend(link.path.parts().into_iter().filter_map(|part| match part {
                        Path::Property(name) => Some(Predicate::Property(name)),
                        _ => None,
                    }));
                }
            }
        }
        used
    }
}

/// Whether a variable property or class of an unfolded `link` may stand for `predicate`.
fn may_use(link: &Link, pattern: &Pattern, predicate: Predicate) -> bool {
    let may_be = |argument, name| match argument {
        Argument::Constant(term) => term == Term::Iri(name),
        _ => pattern.values.iter().all(|v| v.allows(argument, Term::Iri(name))),
    };
    match (&link.path, predicate) {
        (&Path::Variable(x), Predicate::Property(name)) => may_be(Argument::Named(x), name),
        (&Path::Variable(x), Predicate::Class(name)) => {
            may_be(Argument::Named(x), TYPE) && may_be(link.object, name)
        }
        (Path::Type, Predicate::Class(name)) => may_be(link.object, name),
        (path, Predicate::Class(_)) => path.parts().contains(&&Path::Type),
        (_, Predicate::Property(_)) => false,
    }
}
