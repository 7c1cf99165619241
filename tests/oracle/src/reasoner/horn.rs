//! Which axioms beyond QL are active, and the closure under them.

use std::collections::BTreeSet;

use super::chase::Chase;
use super::hierarchy::Concept;
use super::matching::{Search, UNBOUND_ROW};
use super::ontology::{Ontology, X, Y, Z, horn_rule};
use crate::instance::atom::Predicate;
use crate::{Argument, Atom, Axiom, Fact, Facts, Pattern, Role, Rule, SAME_AS, Term};

pub(crate) type Predicates = BTreeSet<Predicate>;

pub(crate) fn predicates<'a>(patterns: impl IntoIterator<Item = &'a Pattern>) -> Predicates {
    patterns.into_iter().flat_map(|pattern| &pattern.atoms).map(|atom| atom.key()).collect()
}

pub(crate) fn conclusion(horn: &Rule) -> Atom<Argument> {
    horn.heads[0].atoms[0]
}

impl Ontology {
    /// The predicates that atoms over `used` depend on, through QL and active axioms.
    pub(crate) fn dependencies(&self, mut used: Predicates) -> Predicates {
        let contributions = self.hierarchy.contributions();
        used.insert(Predicate::Property(SAME_AS));
        loop {
            let before = used.len();
            for (predicate, helped) in &contributions {
                if !used.is_disjoint(helped) {
                    used.insert(*predicate);
                }
            }
            let premises = predicates(self.active(&used, false).iter().map(|rule| &rule.body));
            used.extend(premises);
            if used.len() == before {
                return used;
            }
        }
    }

    /// The rules of the active axioms. Those of equality are left out where they could not fire.
    pub(crate) fn active_rules(&self, dependencies: &Predicates, facts: &Facts) -> Vec<Rule> {
        let stated = facts.iter().any(|fact| fact.predicate == SAME_AS);
        let derivable = self.horn.iter().any(|rule| conclusion(rule).predicate == SAME_AS);
        self.active(dependencies, stated || derivable)
    }

    fn active(&self, dependencies: &Predicates, with_equality: bool) -> Vec<Rule> {
        let needed = self.horn.iter().filter(|rule| dependencies.contains(&conclusion(rule).key()));
        let mut rules: Vec<Rule> = needed.cloned().collect();
        for &property in &self.type_properties {
            let name = Axiom::SubPropertyOfType(property).to_string();
            for &predicate in dependencies {
                if let Predicate::Class(class) = predicate {
                    let premise = Atom::property(property, X, Argument::Constant(Term::Iri(class)));
                    rules.push(horn_rule(&name, vec![premise], Atom::class(class, X)));
                }
            }
        }
        if with_equality {
            rules.extend(equality_rules(dependencies));
        }
        rules
    }

    /// The facts that follow from `facts`, less those that the ontology alone entails.
    pub(crate) fn closure(&self, dependencies: &Predicates, facts: &Facts) -> Facts {
        let rules = self.active_rules(dependencies, facts);
        let mut closure = Facts::new();
        facts.iter().for_each(|&fact| self.add_with_consequences(fact, &mut closure));
        while !rules.is_empty() {
            let before = closure.len();
            let mut chase = Chase::new(&self.hierarchy, &closure);
            for fact in rules.iter().flat_map(|rule| conclusions(rule, &mut chase)) {
                self.add_with_consequences(fact, &mut closure);
            }
            if closure.len() == before {
                break;
            }
        }
        closure
    }

    fn add_with_consequences(&self, fact: Fact, closure: &mut Facts) {
        if closure.contains(&fact) {
            return;
        }
        let hierarchy = &self.hierarchy;
        let members = |concept, term| {
            hierarchy.classes_above(concept).into_iter().map(move |class| Fact::class(class, term))
        };
        let mut implied = Vec::new();
        if let Some(object) = fact.object {
            let role = Role::new(fact.predicate);
            implied
                .extend(hierarchy.roles_above(role).iter().map(|r| r.atom(fact.subject, object)));
            implied.extend(members(Concept::Subject(role), fact.subject));
            implied.extend(members(Concept::Subject(role.inverted()), object));
        } else {
            implied.extend(members(Concept::Class(fact.predicate), fact.subject));
        }
        implied.retain(|&fact| !fact.subject.is_literal() && !hierarchy.is_trivial(fact));
        closure.extend(implied);
    }
}

fn equality_rules(dependencies: &Predicates) -> Vec<Rule> {
    let same = |a, b| Atom::property(SAME_AS, a, b);
    let mut rules = vec![
        horn_rule(SAME_AS, vec![same(X, Y)], same(Y, X)),
        horn_rule(SAME_AS, vec![same(X, Y), same(Y, Z)], same(X, Z)),
    ];
    for &predicate in dependencies.iter().filter(|&&p| p != Predicate::Property(SAME_AS)) {
        rules.push(horn_rule(
            SAME_AS,
            vec![same(X, Y), predicate.atom(X, Z)],
            predicate.atom(Y, Z),
        ));
        if let Predicate::Property(_) = predicate {
            rules.push(horn_rule(
                SAME_AS,
                vec![same(X, Y), predicate.atom(Z, X)],
                predicate.atom(Z, Y),
            ));
        }
    }
    rules
}

/// One application of a Horn rule. A number keeps each spelling that it has in an image.
fn conclusions(rule: &Rule, chase: &mut Chase) -> Vec<Fact> {
    let atom = conclusion(rule);
    let copies_object = atom.object.and_then(Argument::variable).is_some();
    let mut facts = Vec::new();
    // Images cost time, and are needed here only to tell spellings apart.
    let (mut search, everything) = (Search::body(&rule.body), chase.everything());
    if chase.facts.iter().all(|&fact| fact.map(Term::canonical) == fact) {
        search = search.within(&everything);
    }
    for (row, images) in chase.search(search, [UNBOUND_ROW]) {
        let fact = atom.map(|argument| match argument {
            Argument::Constant(term) => term,
            Argument::Named(x) | Argument::Existential(x) => chase.value(&row, x),
        });
        let before = facts.len();
        if copies_object && matches!(fact.object, Some(Term::Number(..))) {
            let objects =
                images.iter().flat_map(|image| image.members()).map(|i| chase.facts[i].object);
            let spellings = objects.filter(|object| object.map(Term::canonical) == fact.object);
            facts.extend(spellings.map(|object| Fact { object, ..fact }));
        }
        if facts.len() == before {
            facts.push(fact);
        }
    }
    facts
}
