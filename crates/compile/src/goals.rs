//! Numbers goals, and fills the tables of `goals.dl` and `broadest-witnesses.dl`.

use tacita_engine::{Atom, Expr, Literal};
use tacita_logic::{Arg, Conjunction, Goal, Rewriter, Witness};

use crate::builder::Builder;
use crate::conjunct::{Conjunct, ConjunctKind};
use crate::presence::Presence;
use crate::syntax::{arg, fails, holds, name, number};

/// How goals are resolved: over which axioms, and for which predicates.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub rewriter: &'a Rewriter<'a>,
    pub possible: &'a Presence,
}

impl Resolver<'_> {
    pub fn witnesses(self, goal: &Goal) -> Vec<Witness> {
        self.possible.witnesses(self.rewriter, goal)
    }

    pub fn can_match(self, conjunction: &Conjunction) -> bool {
        self.possible.can_match(self.rewriter, conjunction)
    }
}

/// A goal with its number, on the facts that it is matched on.
#[derive(Clone)]
pub struct NumberedGoal {
    pub id: usize,
    relation: String,
    /// Its number, and its terms.
    pub args: Vec<Expr>,
    terms: Vec<Arg>,
}

impl NumberedGoal {
    /// The literal that binds `witness` to each fact that meets the goal.
    pub fn met_by(&self, witness: Expr) -> Literal {
        holds(&self.relation, self.args.iter().cloned().chain([witness]))
    }

    pub fn met(&self) -> Literal {
        self.met_by(Expr::Any)
    }

    pub fn conjunct(&self) -> Conjunct {
        Conjunct::new(ConjunctKind::Join, self.met(), self.terms.iter().copied())
    }
}

impl Builder {
    /// Matches a goal on the facts of this name, which have an instance of `goals.dl`.
    pub fn goal(&mut self, facts: &str, goal: &Goal, mut witnesses: Vec<Witness>) -> NumberedGoal {
        witnesses.sort_unstable();
        let key = (facts.to_owned(), witnesses);
        let id = self.goals.get_index_of(&key).unwrap_or_else(|| {
            let id = self.goals.len();
            key.1.iter().for_each(|witness| self.witness(facts, id as u32, *witness));
            self.goals.insert(key);
            id
        });
        let kind = match goal {
            Goal::Member(..) => "member",
            Goal::Edge(..) => "edge",
            Goal::Wildcard(_) => "triple",
        };
        let args = std::iter::once(number(id)).chain(goal.args().map(arg)).collect();
        NumberedGoal { id, relation: format!("{facts}.{kind}"), args, terms: goal.args().collect() }
    }

    /// Matches a goal on a closure, read through `broadest-witnesses.dl`.
    pub fn broadest_goal(
        &mut self,
        facts: &str,
        resolver: Resolver<'_>,
        goal: &Goal,
    ) -> NumberedGoal {
        let reduced =
            resolver.rewriter.reduced_witnesses(goal, |name| resolver.possible.contains(name));
        for (table, kinds) in
            [("reads", &reduced.always), ("reads_with_literal", &reduced.with_literal)]
        {
            self.list(&format!("{facts}.{table}"), kinds.iter().map(|w| w.predicate().term()));
        }
        self.goal(facts, goal, [reduced.always, reduced.with_literal].concat())
    }

    /// The literals that say that some goals hold in such a closure.
    pub fn in_closure(
        &mut self,
        facts: &str,
        resolver: Resolver<'_>,
        goals: &[Goal],
    ) -> Vec<Conjunct> {
        goals.iter().map(|goal| self.broadest_goal(facts, resolver, goal).conjunct()).collect()
    }

    /// The same goal, less the witnesses that follow only with new facts.
    pub fn without_added(&mut self, goal: NumberedGoal) -> NumberedGoal {
        let relation = format!("{}.old", goal.relation);
        if !self.program.relations.contains_key(&relation) {
            self.view(&relation, goal.args.len()).columns.push("fact".to_owned());
            let row = (1..=goal.args.len()).map(|n| name(&format!("A{n}"))).chain([name("F")]);
            let body = vec![holds(&goal.relation, row.clone()), fails("added", [name("F")])];
            self.rule(Atom::new(&relation, row), body, None);
        }
        NumberedGoal { relation, ..goal }
    }

    fn witness(&mut self, facts: &str, goal: u32, witness: Witness) {
        let table = match witness {
            Witness::Class(_) => "class_witness",
            Witness::Subject(_) => "subject_witness",
            Witness::Object(_) => "object_witness",
            Witness::Forward(_) => "forward_witness",
            Witness::Backward(_) => "backward_witness",
            Witness::Implying(implication) => return self.implication(facts, goal, implication),
        };
        self.table(&format!("{facts}.{table}")).extend([witness.predicate().term().0, goal]);
    }
}
