//! The rule or the flag that would take some echoes out of a release.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{Fact, Term};

use crate::dump::Dump;
use crate::personal::{is_wrapper, personal_sort};
use crate::words::{local_name, name_words};

/// A condition with more classes is no easier to read than none.
const MAX_CLASSES: usize = 3;

impl Dump<'_> {
    /// The property of a path that best says what its values are: the first that looks personal, as
    /// all below a name or an address is, and otherwise the last that is no wrapper.
    pub fn telling_property(&self, path: &[Term]) -> Term {
        let personal = path.iter().find(|property| personal_sort(self.iri(**property)).is_some());
        let telling =
            personal.or_else(|| path.iter().rfind(|property| !is_wrapper(self.iri(**property))));
        telling.or(path.last()).copied().unwrap_or(Term::TYPE)
    }

    /// A rule that hides these facts, which have one path, as the policy's file can take it.
    pub fn rule_against(&self, path: &[Term], facts: &[Fact], classes: &Classes) -> String {
        let prefixes = &self.censor.instance.policy.prefixes;
        let show = |term: Term| prefixes.show(self.dictionary, term);
        let name = |term: Term| name_words(local_name(self.iri(term))).split_whitespace().join("-");
        let property = self.telling_property(path);
        if property == Term::TYPE {
            let classes = facts.iter().map(|fact| show(fact.object)).sorted().dedup().join(" ");
            return format!(
                "RULE echo-classes HIDE {{ ?x a ?class VALUES ?class {{ {classes} }} }}"
            );
        }
        let covering = if path.len() == 1 { classes.covering(facts, self) } else { Vec::new() };
        let sides =
            covering.iter().map(|class| format!("{{ ?x a {} }}", show(*class))).join(" UNION ");
        let condition = if covering.is_empty() { String::new() } else { format!(" WHEN {sides}") };
        let name =
            covering.first().into_iter().chain([&property]).map(|term| name(*term)).join("-");
        format!("RULE echo-{name} HIDE {{ ?x {} [] }}{condition}", show(property))
    }

    /// What takes the name of a node out of the release.
    pub fn remedy_for_name(&self, node: Term) -> String {
        match self.dictionary.iri_of(node) {
            Some(iri) => {
                let start = iri.rfind(local_name(iri)).unwrap_or_default();
                format!("--pseudonymise {} --key-file FILE", &iri[..start])
            }
            None => "give the blank nodes other labels in the data".to_owned(),
        }
    }
}

/// The published classes of some nodes, and the size of each class.
pub struct Classes {
    of: HashMap<Term, Vec<Term>>,
    sizes: HashMap<Term, usize>,
}

impl Classes {
    pub fn new(dump: &Dump<'_>, nodes: &HashSet<Term>) -> Self {
        let (mut of, mut sizes) = <(HashMap<_, Vec<_>>, HashMap<_, usize>)>::default();
        let memberships =
            dump.each_published().filter(|f| f.property == Term::TYPE && !f.object.is_blank());
        for fact in memberships.take_while(|_| !nodes.is_empty()) {
            *sizes.entry(fact.object).or_default() += 1;
            if nodes.contains(&fact.subject) {
                of.entry(fact.subject).or_default().push(fact.object);
            }
        }
        Self { of, sizes }
    }

    /// A few small classes that hold all the subjects of some facts, or none.
    fn covering(&self, facts: &[Fact], dump: &Dump<'_>) -> Vec<Term> {
        let mut covering = Vec::new();
        let order = |class: &Term| (self.sizes[class], dump.iri(*class));
        for fact in facts {
            let Some(own) = self.of.get(&fact.subject) else { return Vec::new() };
            if !own.iter().any(|class| covering.contains(class)) {
                covering.extend(own.iter().copied().min_by_key(order));
            }
            if covering.len() > MAX_CLASSES {
                return Vec::new();
            }
        }
        covering
    }
}
