//! Adds the rounds to a program, and with `REPLACE` runs them twice, as `replacements.dl` says.

use itertools::Itertools;
use tacita_diagnostic::Result;
use tacita_engine::{Atom, Literal, Relation, RelationKind, Rule};
use tacita_logic::{Dependency, Origin};

use crate::builder::Builder;
use crate::compiled::{Limit, Section};
use crate::conjunct::literals;
use crate::rules::Compiler;
use crate::syntax::{fails, holds, name};

impl Compiler<'_> {
    /// Makes the program hide its violations, until there are none. Call it before marking outputs.
    pub fn rounds(&mut self) -> Result<()> {
        self.builder.include("rounds")?;
        if let Some(release) = self.source.release {
            self.builder.include("cut-off")?;
            self.builder.list("dropped_link", release.dropped_links.iter().copied());
            self.builder.table("cut_off_rule").push(self.theory.cut_off_number() as u32);
        }
        let Some(first) = self.theory.replacing().next() else { return Ok(()) };
        if !self.source.asserted_only {
            return Err(first
                .refusal("has a REPLACE, which needs --asserted-only")
                .note("otherwise what follows from the exact value would be published beside the new one")
                .remedy("pass --asserted-only"));
        }
        self.builder.draft();
        self.builder.include("new_facts")?;
        let hidden = self
            .theory
            .dependencies
            .iter()
            .enumerate()
            .filter(|(_, d)| matches!(d.origin, Origin::Negative(_)));
        for (index, denial) in hidden {
            self.contradicting(denial, Section::Rule(index), Limit::Images(index));
        }
        for (index, constraint) in self.theory.constraints.iter().enumerate() {
            self.contradicting(constraint, Section::Constraint(index), Limit::Matches(index));
        }
        Ok(())
    }

    /// Derives the facts that break a negative axiom once the new facts are in place.
    fn contradicting(&mut self, denial: &Dependency, section: Section, limit: Limit) {
        let resolver = self.resolver;
        for rewriting in denial.rewritings.iter().filter(|r| resolver.can_match(r)) {
            let (builder, rewriting) = (&mut self.builder, rewriting.with_fresh_constants());
            builder.section(section);
            let limit =
                &builder.limit(format!("trial{}.matches", builder.program.rules.len()), limit);
            let goals = rewriting.goals.iter().map(|goal| {
                let witnesses = resolver.witnesses(goal);
                for table in ["constrained", "hideable"] {
                    builder.list(table, witnesses.iter().map(|witness| witness.predicate().term()));
                }
                builder.goal("trial", goal, witnesses)
            });
            let goals = goals.collect_vec();
            let given = goals.iter().map(|goal| goal.conjunct()).collect_vec();
            let guards = builder.guard(resolver, "trial", limit).guards(&rewriting, &given);
            let met_by = |fact: &dyn Fn(usize) -> String| {
                let met = goals.iter().enumerate().map(|(at, goal)| goal.met_by(name(&fact(at))));
                met.chain(literals(&guards)).collect_vec()
            };
            let alone = met_by(&|_| "F".to_owned());
            builder.rule(Atom::new("self_contradicting", [name("F")]), alone, Some(limit));
            let fact = |at: usize| format!("F{at}");
            let mut together = met_by(&fact);
            together
                .extend((0..goals.len()).map(|at| fails("self_contradicting", [name(&fact(at))])));
            for suspect in (0..goals.len()).map(|at| name(&fact(at))) {
                let body = [&together[..], &[holds("suspect", [suspect.clone()])]].concat();
                builder.rule(Atom::new("contradicting", [suspect]), body, Some(limit));
            }
        }
    }
}

impl Builder {
    /// Copies every derived relation and its rules, under names that start with `draft`. Only the
    /// copy looks for contradictions, since only those of the data itself are refused.
    fn draft(&mut self) {
        self.section(Section::Draft);
        let (section, program) = (self.current_section(), &self.program);
        let drafted = |name: &String| match program.relations.get(name) {
            Some(Relation {
                kind: RelationKind::View | RelationKind::Stored,
                is_output: false,
                ..
            }) => {
                format!("draft.{name}")
            }
            _ => name.clone(),
        };
        let relations = program.relations.iter().filter(|(name, _)| drafted(name) != **name);
        let relations = relations.map(|(name, relation)| {
            let within = relation.within.as_ref().map(drafted);
            (drafted(name), Relation { within, section, comment: None, ..relation.clone() })
        });
        let rules = program.rules.iter().map(|rule| {
            let mut copy = Rule { section, comment: None, ..rule.clone() };
            for literal in &mut copy.body {
                if let Literal::Holds(atom) | Literal::Fails(atom) = literal {
                    atom.relation = drafted(&atom.relation);
                }
            }
            copy.head.relation = drafted(&copy.head.relation);
            copy
        });
        let (relations, mut rules) = (relations.collect_vec(), rules.collect_vec());
        for limit in rules.iter_mut().filter_map(|rule| rule.limit.as_mut()) {
            *limit = self.limit_like(limit, &format!("draft.{limit}"));
        }
        self.program.rules.retain(|rule| rule.head.relation != "clash");
        self.program.relations.extend(relations);
        self.program.rules.extend(rules);
    }
}
