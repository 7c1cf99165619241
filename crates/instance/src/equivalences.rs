//! An `owl:sameAs` that the ontology files alone imply is an equivalence, like one that they state.
//!
//! Only the names that the policy depends on are equated. Whatever equality is passed over here
//! is still met by the check in `datalog/equality.dl`, and refused.

use std::sync::Arc;

use foldhash::HashSet;
use itertools::Itertools;
use tacita_compile::{Host, Presence, Stop, jobs};
use tacita_diagnostic::{Place, Result};
use tacita_logic::{Arg, Axiom, AxiomId, Concept, Fact, Inclusion, Ontology, Predicate, Role};
use tacita_logic::{Term, TermKind, Theory, TheoryOptions};

use crate::instance::Instance;

impl Instance {
    /// Adds these equivalences to the theory, until they imply no further one.
    pub(crate) fn add_implied_equivalences(&mut self, options: TheoryOptions) -> Result<()> {
        loop {
            let missing = self.missing_equivalences()?;
            if missing.is_empty() {
                return Ok(());
            }
            let mut ontology = self.theory.ontology.clone();
            missing.into_iter().for_each(|pair| self.equate(pair, &mut ontology));
            self.theory = self.theory.revised(ontology, &self.policy.rules, options)?;
        }
    }

    /// Each class or property of the policy, with an equal that is not yet equivalent to it.
    fn missing_equivalences(&self) -> Result<Vec<(Predicate, Term)>> {
        let (theory, documents) = (&self.theory, &self.documents[..self.ontology_count]);
        let facts = documents.iter().flat_map(|document| &document.statements).map(|s| s.fact);
        let facts = facts.filter(|fact| theory.activation.covers(fact.predicate())).collect_vec();

        // Most ontologies use no such name as an individual, and need no closure.
        let in_facts = facts.iter().flat_map(|fact| fact.individuals());
        let concluded = theory.activation.axioms.iter().flat_map(|a| a.horn.conclusion.args());
        let in_axioms = concluded.filter_map(|arg| match arg {
            Arg::Constant(term) => Some(term),
            Arg::Variable(_) => None,
        });
        let used = self.used_predicates();
        let is_used = |name| kinds(name).iter().any(|predicate| used.contains(predicate));
        if !in_facts.chain(in_axioms).any(is_used) {
            return Ok(Vec::new());
        }

        let mut missing = Vec::new();
        for (name, equal) in self.implied_equalities(&facts)? {
            for (one, other) in kinds(name).into_iter().zip(kinds(equal)) {
                if theory.activation.covers(one)
                    && (used.contains(&one) || used.contains(&other))
                    && !theory.hierarchy.equivalents(one).contains(&equal)
                    && [one, other].into_iter().all(|predicate| self.can_equate(predicate))
                {
                    missing.push((one, equal));
                }
            }
        }
        let unordered = |&(one, equal): &(Predicate, Term)| {
            (one.unlisted(), one.term().min(equal), one.term().max(equal))
        };
        Ok(missing.into_iter().unique_by(unordered).collect())
    }

    /// The classes and properties of axioms, facts and rules. A variable may stand for any other
    /// term too, but that makes no class of an individual.
    fn used_predicates(&self) -> HashSet<Predicate> {
        let classes = self.names.vocabulary.classes.iter().copied().map(Predicate::Class);
        let rules = self.policy.rules.iter();
        let blocks = rules.flat_map(|r| [&r.body, &r.condition].into_iter().chain(&r.heads));
        let in_rules = blocks.flat_map(|block| &block.atoms).map(|atom| atom.predicate());
        let depended_on = self.theory.activation.predicates.keys().copied();
        let properties = depended_on.filter(|name| matches!(name, Predicate::Property(_)));
        classes
            .chain(in_rules)
            .chain(properties)
            .chain(self.names.asserted.iter().copied())
            .collect()
    }

    /// The pairs of equal terms that follow from some facts by the axioms of ontology files, sorted.
    fn implied_equalities(&self, facts: &[Fact]) -> Result<Vec<(Term, Term)>> {
        let presence = Presence::Only(facts.iter().map(|fact| fact.predicate()).collect());
        if !jobs::goes_beyond_ql(&self.theory, &presence) {
            return Ok(Vec::new());
        }
        let narrowed = self.theory_of_ontology_files()?;
        let job = jobs::closure(narrowed.as_ref().unwrap_or(&self.theory), &presence)?;
        let terms = self.terms.clone();
        // Every process of a cluster has the ontologies whole, and runs this on its own.
        let host = Host {
            engine: self.settings.engine,
            workers: self.settings.workers,
            idle_spin: std::time::Duration::ZERO,
            peers: None,
            most_derivations: self.most_derivations(),
            most_images: self.most_images(),
            interrupt: None,
            value: move |term| terms.value(term),
            expressions: None,
        };
        let closure = match job.run(host, |share| share.of(facts).iter().copied(), &[]) {
            Ok((closure, _)) => closure,
            Err(Stop::Failed(cause)) => return Err(cause),
            // The run on all facts goes past the same limit, and says so.
            Err(_) => Vec::new(),
        };
        let links = closure.into_iter().filter(|fact| fact.property == Term::SAME_AS);
        let pairs = links.map(|fact| (fact.subject, fact.object));
        Ok(pairs.filter(|(one, other)| one != other && !other.is_literal()).sorted().collect())
    }

    /// The theory without the policy and the axioms of data files, if there are any such axioms.
    fn theory_of_ontology_files(&self) -> Result<Option<Theory>> {
        let (all, files) = (&self.theory.ontology, &self.documents[..self.ontology_count]);
        let is_own = |axiom: &Axiom| {
            let is_listed = |place: &Place| files.iter().any(|file| *file.name == *place.file());
            axiom.is_public && axiom.place.as_ref().is_none_or(is_listed)
        };
        if all.axioms.iter().all(is_own) {
            return Ok(None);
        }
        let keeps = |axiom: AxiomId| is_own(all.axiom(axiom));
        let mut own = Ontology { negative: Vec::new(), ..all.clone() };
        own.concepts.retain(|inclusion| keeps(inclusion.axiom));
        own.roles.retain(|inclusion| keeps(inclusion.axiom));
        own.reflexive.retain(|(_, axiom)| keeps(*axiom));
        own.typing.retain(|(_, axiom)| keeps(*axiom));
        own.horn.retain(|horn| keeps(horn.axiom));
        self.theory.revised(own, &[], TheoryOptions::default()).map(Some)
    }

    /// Whether the files would have been read the same way, had they stated an equivalence with
    /// this name. If not, its triples could be axioms, or annotations that were set aside.
    fn can_equate(&self, predicate: Predicate) -> bool {
        let is_plain = self.classifier.is_plain_name(predicate.term(), &self.terms.read());
        let Predicate::Property(property) = predicate else { return is_plain };
        let below = self.theory.hierarchy.roles_below(Role::forward(property));
        let set_aside = &self.names.vocabulary.set_aside;
        is_plain
            && property.kind() == TermKind::Iri
            && !below.iter().any(|role| set_aside.contains(&role.property))
    }

    fn equate(&self, (predicate, equal): (Predicate, Term), ontology: &mut Ontology) {
        let name = predicate.term();
        let equality = self.show_fact(Fact::new(name, Term::SAME_AS, equal));
        let files = &self.documents[..self.ontology_count];
        let mentions = |fact: Fact| fact.individuals().any(|term| term == name || term == equal);
        let file = files.iter().find(|file| file.statements.iter().any(|s| mentions(s.fact)));
        let axiom = ontology.add_axiom(Axiom {
            text: format!("{equality}, which the ontology implies"),
            place: file.or(files.first()).map(|file| Place::File(Arc::clone(&file.name))),
            is_public: true,
        });
        for pair in [[name, equal], [equal, name]] {
            if let Predicate::Class(_) = predicate {
                let [narrow, broad] = pair.map(Concept::Class);
                ontology.concepts.push(Inclusion { narrow, broad, axiom });
            } else {
                let [narrow, broad] = pair.map(Role::forward);
                ontology.roles.push(Inclusion { narrow, broad, axiom });
            }
        }
    }
}

/// A name as a class and as a property.
fn kinds(name: Term) -> [Predicate; 2] {
    [Predicate::Class(name), Predicate::Property(name)]
}
