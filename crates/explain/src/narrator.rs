//! Puts what the matcher finds into the user's names.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_diagnostic::{Place, clip};
use tacita_instance::Instance;
use tacita_logic::{Arg, AxiomId, Concept, Fact, Origin, Term, Variable};

use crate::account::{
    Axiom, Basis, Bound, Condition, Derivation, Location, Member, Reason, Rule, Shown, Violation,
};
use crate::cascade::{HeadFailure, Step};
use crate::citation::fixed_atoms;
use crate::derivation::{self, Prover};
use crate::evidence::Evidence;
use crate::violation;
use crate::walk::Hop;

/// The most characters of a term in text. JSON has terms whole.
const MAX_TERM_CHARS: usize = 160;

/// Collects the derivations of all facts that it speaks of.
pub(crate) struct Narrator<'e> {
    instance: &'e Instance,
    evidence: &'e Evidence<'e>,
    pub prover: Prover<'e>,
    pub derivations: Vec<Derivation>,
    positions: HashMap<Fact, usize>,
    /// Finding the line of a rule takes a pass over the policy.
    rules: HashMap<usize, Rule>,
}

impl<'e> Narrator<'e> {
    pub fn new(instance: &'e Instance, evidence: &'e Evidence<'e>) -> Self {
        let (derivations, positions, rules) = Default::default();
        Self { instance, evidence, prover: Prover::new(evidence), derivations, positions, rules }
    }

    /// A cascade, of which each step explains the cause of the one before.
    pub fn steps<'s>(
        &mut self,
        cascade: impl Iterator<Item = Step<'s>>,
        has_rounds: bool,
    ) -> Vec<Reason> {
        let cascade = cascade.collect_vec();
        let positions: HashMap<_, _> = cascade.iter().map(|step| step.fact).zip(0..).collect();
        let told = cascade.iter().map(|step| {
            let (support, cause) = match step.head {
                HeadFailure::Never => (None, None),
                HeadFailure::Lost { support, cause } => (Some(support), cause),
            };
            Reason {
                fact: self.fact(step.fact),
                round: has_rounds.then_some(step.round),
                derivation: self.derivation(step.fact),
                violation: self.violation(&step.violation),
                support: support.map(|fact| self.fact(fact)),
                cause: cause.and_then(|fact| positions.get(&fact).copied()),
            }
        });
        told.collect()
    }

    pub fn violation(&mut self, violation: &violation::Violation<'_>) -> Violation {
        let dependency = &violation.rule.dependency;
        let policy = &self.instance.policy;
        let (names, named) = match dependency.origin {
            Origin::Policy(at) => {
                (&policy.rules[at].variable_names[..], &policy.rules[at].named[..])
            }
            _ => Default::default(),
        };
        let bound = dependency.named.iter().copied().zip(violation.binding.iter().copied());
        let bound = bound.map(|(v, term)| (v, (!term.is_helper()).then(|| self.term(term))));
        let bound = bound.collect_vec();
        let name = |Variable(number)| names.get(number as usize).cloned();
        let show = |arg: Arg| match arg {
            Arg::Constant(term) => self.term(term).short,
            Arg::Variable(variable) => {
                let in_binding = bound.iter().find(|b| b.0 == variable).map(|b| b.1.clone());
                let in_condition = || {
                    let term = violation.matched.term(arg).filter(|_| named.contains(&variable));
                    term.filter(|term| !term.is_helper()).map(|term| self.term(term))
                };
                let term = in_binding.unwrap_or_else(in_condition);
                term.map(|term| term.short).or_else(|| name(variable)).unwrap_or("[]".into())
            }
        };
        let heads = dependency.heads.iter().map(|head| policy.show(head, &show)).collect();
        let pattern =
            (!dependency.condition.is_empty()).then(|| policy.show(&dependency.condition, &show));
        let binding =
            bound.into_iter().filter_map(|(v, term)| Some(Bound { variable: name(v)?, term }));
        let cited = self.evidence.matching_axioms(violation);
        Violation {
            rule: self.rule(violation.rule.number),
            binding: binding.collect(),
            image: self.members(&violation.image, &cited),
            condition: pattern.map(|pattern| self.condition(pattern, violation, named)),
            heads,
        }
    }

    fn condition(
        &mut self,
        pattern: String,
        violation: &violation::Violation<'_>,
        named: &[Variable],
    ) -> Condition {
        let (mut facts, mut links) = (Vec::new(), Vec::new());
        for hop in self.evidence.condition_of(violation) {
            match hop {
                Hop::Fact(fact) => facts.push(fact),
                Hop::Subclass(link) => links.push(link.map(Concept::Class)),
            }
        }
        let binding = named.iter().filter_map(|&v| Some((v, violation.matched.term(v.into())?)));
        let atoms = fixed_atoms(&violation.rule.dependency.condition, binding.clone());
        let cited = self.evidence.cite(&atoms, binding, &facts);
        let hierarchy = &self.instance.theory.hierarchy;
        let chains =
            links.into_iter().filter_map(|[narrow, broad]| hierarchy.concept_chain(narrow, broad));
        Condition {
            pattern,
            facts: self.members(&facts, &cited),
            axioms: self.axioms(chains.flatten()),
        }
    }

    /// Each fact, with the axioms that are cited at its position.
    fn members(&mut self, facts: &[Fact], cited: &[(usize, AxiomId)]) -> Vec<Member> {
        let member = |(position, &fact): (usize, &Fact)| Member {
            fact: self.fact(fact),
            derivation: self.derivation(fact),
            axioms: self.axioms(cited.iter().filter(|c| c.0 == position).map(|c| c.1)),
        };
        facts.iter().enumerate().map(member).collect()
    }

    /// The rule with a number.
    pub fn rule(&mut self, number: usize) -> Rule {
        let dependency = self.instance.theory.dependencies.get(number);
        let rule = self.rules.entry(number).or_insert_with(|| Rule {
            name: self.instance.theory.rule_name(number).to_owned(),
            is_axiom: !dependency.is_some_and(|rule| matches!(rule.origin, Origin::Policy(_))),
            location: locate(dependency.and_then(|rule| rule.place.as_ref())),
        });
        rule.clone()
    }

    /// The position of a fact's derivation, which is added after those of its premises.
    pub fn derivation(&mut self, target: Fact) -> usize {
        let mut open = vec![target];
        while let Some(&fact) = open.last() {
            if self.positions.contains_key(&fact) {
                open.pop();
                continue;
            }
            let last_step = self.prover.derive(fact).cloned();
            let premises = last_step.iter().flat_map(|step| step.premises()).copied();
            let waiting = open.len();
            open.extend(premises.filter(|premise| !self.positions.contains_key(premise)).rev());
            if open.len() == waiting {
                let basis = last_step.map_or(Basis::Unknown, |step| self.basis(fact, &step));
                self.positions.insert(fact, self.derivations.len());
                self.derivations.push(Derivation { fact: self.fact(fact), basis });
            }
        }
        self.positions[&target]
    }

    fn basis(&mut self, fact: Fact, step: &derivation::Derivation<'_>) -> Basis {
        if let derivation::Derivation::Asserted(position) = step {
            let Some(new) = position.checked_sub(self.evidence.asserted_count) else {
                return Basis::Assertion(self.line(*position));
            };
            let new = self.evidence.replacements[new];
            return Basis::Replacement {
                rule: self.rule(new.rule as usize),
                of: self.fact(new.old),
            };
        }
        let premises = step.premises().iter().map(|premise| self.positions[premise]).collect();
        Basis::Axioms {
            axioms: self.axioms(step.axioms(fact, self.evidence).into_iter()),
            premises,
        }
    }

    /// Where the asserted fact at a position is written.
    fn line(&self, mut position: usize) -> Location {
        for document in &self.instance.documents {
            if let Some(statement) = document.statements.get(position) {
                return locate(Some(&Place::Line(document.name.clone(), statement.line.into())));
            }
            position -= document.statements.len();
        }
        Location::default()
    }

    fn axioms(&self, ids: impl Iterator<Item = AxiomId>) -> Vec<Axiom> {
        let axioms = ids.unique().map(|id| self.instance.theory.ontology.axiom(id));
        axioms.map(|a| Axiom { text: a.text.clone(), location: locate(a.place.as_ref()) }).collect()
    }

    pub fn fact(&self, fact: Fact) -> Shown {
        let [subject, mut property, object] = fact.terms().map(|term| self.term(term));
        if fact.property == Term::TYPE {
            property.short = "a".to_owned();
        }
        Shown {
            full: format!("{} {} {}", subject.full, property.full, object.full),
            short: format!("{} {} {}", subject.short, property.short, object.short),
        }
    }

    fn term(&self, term: Term) -> Shown {
        if term.is_helper() {
            return Shown { full: "[]".to_owned(), short: "[an anonymous class]".to_owned() };
        }
        let dictionary = self.instance.terms.read();
        dictionary.label_blanks([term]);
        let short = clip(&self.instance.prefixes.show(&dictionary, term), MAX_TERM_CHARS);
        Shown { full: dictionary.text(term).to_owned(), short }
    }
}

fn locate(place: Option<&Place>) -> Location {
    Location { file: place.map(|place| place.file().to_owned()), line: place.and_then(Place::line) }
}
