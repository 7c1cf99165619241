//! Numbers goals, and fills the tables of `goals.dl` and `broadest-witnesses.dl`.

use tacita_engine::{Expr, Literal};
use tacita_logic::{Conjunction, Goal, Rewriter, Witness};

use crate::builder::Builder;
use crate::presence::Presence;
use crate::syntax::{arg, condition, holds, number};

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
    args: Vec<Expr>,
}

impl NumberedGoal {
    /// The literal that binds `witness` to each fact that meets the goal.
    pub fn met_by(&self, witness: Expr) -> Literal {
        holds(&self.relation, self.args.iter().cloned().chain([witness]))
    }

    pub fn met(&self) -> Literal {
        self.met_by(Expr::Any)
    }
}

impl Builder {
    /// Matches a goal on the facts of this name, which have an instance of `goals.dl`.
    pub fn goal(&mut self, facts: &str, goal: &Goal, mut witnesses: Vec<Witness>) -> NumberedGoal {
        witnesses.sort_unstable();
        let key = (facts.to_owned(), witnesses);
        let id = self.goals.get_index_of(&key).unwrap_or_else(|| {
            let id = self.goals.len();
            for kind in key.1.chunk_by(|a, b| table_of(*a) == table_of(*b)) {
                let rows =
                    kind.iter().flat_map(|witness| [witness.predicate().term().0, id as u32]);
                self.table(&format!("{facts}.{}", table_of(kind[0]))).extend(rows);
            }
            self.goals.insert(key);
            id
        });
        let kind = if matches!(goal, Goal::Member(..)) { "member" } else { "edge" };
        let args = std::iter::once(number(id)).chain(goal.args().map(arg)).collect();
        NumberedGoal { id, relation: format!("{facts}.{kind}"), args }
    }

    /// The literals that say that a conjunction holds in a closure, read through
    /// `broadest-witnesses.dl`.
    pub fn in_closure(
        &mut self,
        facts: &str,
        resolver: Resolver<'_>,
        all: &Conjunction,
    ) -> Vec<Literal> {
        let mut literals = Vec::new();
        for goal in &all.goals {
            let reduced = resolver.rewriter.reduced_witnesses(goal);
            let mut witnesses = Vec::new();
            for (table, mut kinds) in
                [("reads", reduced.always), ("reads_with_literal", reduced.with_literal)]
            {
                kinds.retain(|witness| resolver.possible.contains(witness.predicate()));
                self.list(&format!("{facts}.{table}"), kinds.iter().map(|w| w.predicate().term()));
                witnesses.extend(kinds);
            }
            literals.push(self.goal(facts, goal, witnesses).met());
        }
        literals.extend(all.conditions.iter().copied().map(condition));
        literals
    }
}

fn table_of(witness: Witness) -> &'static str {
    match witness {
        Witness::Class(_) => "class_witness",
        Witness::Subject(_) => "subject_witness",
        Witness::Object(_) => "object_witness",
        Witness::Forward(_) => "forward_witness",
        Witness::Backward(_) => "backward_witness",
    }
}
