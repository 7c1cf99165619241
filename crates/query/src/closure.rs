//! Extends the facts of a store by the axioms that a query depends on.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_compile::{Host, Limit, Presence, Stop, jobs};
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{
    Atom, Fact, Pattern, Predicate, Role, Rule, Term, Theory, TheoryOptions, Variable,
};

use crate::store::{Closure, Wanted, key_of};
use crate::{Failure, Limits, Store};

impl Store {
    /// The closure for a query, unless the store itself will do.
    pub(crate) fn closure(
        &self,
        wanted: Wanted,
        limits: &Limits,
    ) -> Result<Option<Arc<Closure>>, Failure> {
        let ontology = &self.schema.ontology;
        let is_ql = ontology.horn.is_empty() && ontology.typing.is_empty() && !self.may_equate();
        if is_ql && self.schema.is_closed && ontology.omissions.is_empty() {
            return Ok(None);
        }
        if let Some(closure) = self.closures.get(&wanted) {
            return Ok(Some(closure));
        }
        let closure = Arc::new(self.close(&wanted, limits)?);
        self.closures.insert(wanted, Arc::clone(&closure));
        Ok(Some(closure))
    }

    fn close(&self, wanted: &Wanted, limits: &Limits) -> Result<Closure, Failure> {
        let rules = match wanted {
            Wanted::These(predicates) => {
                predicates.iter().copied().map(activating_rule).collect_vec()
            }
            Wanted::All => self.derivable_predicates().into_iter().map(activating_rule).collect(),
        };
        let theory = Theory::new(self.schema.ontology.clone(), &rules, TheoryOptions::default())?;
        let relevant = theory.activation.predicates.keys().copied();
        let present: HashSet<_> = relevant.filter(|&p| self.index.count(key_of(p)) > 0).collect();
        let presence = Presence::Only(present.clone());
        if self.schema.is_closed && !jobs::goes_beyond_ql(&theory, &presence) {
            return Ok(Closure { theory, index: self.index.clone() });
        }
        let given = present.into_iter().flat_map(|predicate| self.index.scan(key_of(predicate)));
        let given = given.map(|entry| entry.fact).collect_vec();
        let mut derived = self.derive(&theory, &presence, &given, limits)?;
        if *wanted == Wanted::All {
            derived.extend(theory.hierarchy.universal_facts(self.index.individuals().unique()));
        }
        let derived = derived.into_iter().map(|fact| self.vocabulary.entry(fact));
        Ok(Closure { index: self.index.changed(derived, std::iter::empty()), theory })
    }

    /// Whether `owl:sameAs` has a fact or an axiom that may give it one.
    fn may_equate(&self) -> bool {
        let roles = self.schema.hierarchy.roles_below(Role::forward(Term::SAME_AS));
        roles.iter().map(|role| Predicate::Property(role.property)).any(|property| {
            self.index.count(key_of(property)) > 0
                || self.schema.ontology.horn.iter().any(|h| h.conclusion.predicate() == property)
        })
    }

    /// The classes and properties that can gain facts which the store does not have.
    fn derivable_predicates(&self) -> BTreeSet<Predicate> {
        let (ontology, hierarchy) = (&self.schema.ontology, &self.schema.hierarchy);
        let mut found: HashSet<_> =
            ontology.horn.iter().map(|h| h.conclusion.predicate()).collect();
        found.extend(ontology.omissions.iter().flat_map(|omission| &omission.derives));
        for role in ontology.typing.iter().flat_map(|(role, _)| hierarchy.roles_below(*role)) {
            let facts = self.index.scan(key_of(Predicate::Property(role.property)));
            let classes = facts.map(|e| if role.is_inverse { e.fact.subject } else { e.value });
            found.extend(classes.filter(|class| !class.is_literal()).map(Predicate::Class));
        }
        if !self.schema.is_closed || self.may_equate() {
            found.extend(self.index.scan([None; 3]).map(|entry| entry.fact.predicate()));
            found.extend(hierarchy.reflexive_properties().map(Predicate::Property));
        }
        found.into_iter().collect()
    }

    fn derive(
        &self,
        theory: &Theory,
        presence: &Presence,
        given: &[Fact],
        limits: &Limits,
    ) -> Result<Vec<Fact>, Failure> {
        let most = limits.derivations.unwrap_or(Limits::DERIVATIONS + given.len() as u64);
        let terms = Arc::new(self.vocabulary.clone());
        let host = Host {
            engine: limits.engine,
            workers: limits.workers,
            idle_spin: Duration::ZERO,
            peers: None,
            most_derivations: most,
            most_images: most,
            interrupt: Some(Arc::clone(&limits.stop)),
            value: move |term| terms.value(term),
            expressions: None,
        };
        match jobs::closure(theory, presence)?.run(
            host,
            |share| share.of(given).iter().copied(),
            &[],
        ) {
            Ok((derived, _)) => Ok(derived),
            Err(_) if limits.stop.load(Relaxed) => Err(Failure::Stopped),
            Err(Stop::Failed(cause)) => Err(cause.into()),
            Err(Stop::Limit(Limit::Derivations(rule))) => {
                let axiom = theory.rule_name(rule);
                let cause = format!(
                    "the query depends on the axiom `{axiom}`, which is past the limit of {most} derivations"
                );
                let remedy = "ask for other classes and properties, or raise --max-derivations";
                Err(Failure::Derivations(Diagnostic::refused(cause).remedy(remedy)))
            }
            Err(other) => {
                Err(Diagnostic::environment(format!("the closure stopped: {other:?}")).into())
            }
        }
    }
}

/// A rule whose only effect is to activate the axioms that can derive a class or property.
fn activating_rule(predicate: Predicate) -> Rule {
    let [x, y] = [Variable(0), Variable(1)];
    let atom = match predicate {
        Predicate::Class(class) => Atom::Class(class, x.into()),
        Predicate::Property(property) => Atom::Property(property, x.into(), y.into()),
    };
    Rule {
        name: "query".to_owned(),
        place: Place::File("query".into()),
        variable_names: Vec::new(),
        named: atom.variables().collect(),
        body: [atom].into_iter().collect(),
        condition: Pattern::default(),
        heads: Vec::new(),
        replacement: None,
    }
}
