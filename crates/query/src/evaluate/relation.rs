//! The goals of rewritings, as properties that only the evaluator sees.

use std::cell::OnceCell;

use itertools::Itertools;
use tacita_logic::{Goal, Rewriter, Term, Witness};

use super::meter::Meter;
use crate::store::{Entry, Index, Key};

/// The position of [`Relation::same`] among the relations of a query.
pub const SAME: usize = 0;

/// The estimate for listing every individual. It is so high that this operand is joined last, when
/// its variables are most likely to be bound.
const ALL_INDIVIDUALS_COST: f64 = 1e15;

/// A term as it is written, and its value.
pub type Spelled = [Term; 2];
/// A subject and an object.
pub type Pairs<'a> = Box<dyn Iterator<Item = [Spelled; 2]> + 'a>;

/// A set of pairs.
pub struct Relation {
    kind: Kind,
    /// The members, or the individuals, once they have been listed.
    listed: OnceCell<Vec<Spelled>>,
}

enum Kind {
    /// Each term that has a witness, paired with itself.
    Members(Vec<Source>),
    /// The facts of a property, and the pairs with a literal subject that others imply.
    Edges(Source, Vec<Source>),
    /// Any term paired with itself. When none is given, those are the individuals.
    Same,
}

pub const NO_WILDCARDS: &str = "a query scans for a variable property, and never rewrites one";

#[derive(Clone, Copy)]
struct Source {
    witness: Witness,
    needs_literal: bool,
}

impl Source {
    fn key(self, [from, to]: [Option<Term>; 2]) -> Key {
        match self.witness {
            Witness::Class(class) => [to, Some(Term::TYPE), Some(class)],
            Witness::Subject(property) => [to, Some(property), None],
            Witness::Object(property) => [None, Some(property), to],
            Witness::Forward(property) => [from, Some(property), to],
            Witness::Backward(property) => [to, Some(property), from],
            Witness::Implying(_) => unreachable!("{NO_WILDCARDS}"),
        }
    }

    fn pairs(self, index: &Index, ends: [Option<Term>; 2]) -> impl Iterator<Item = [Spelled; 2]> {
        let entries = index.scan(self.key(ends));
        let entries = entries.filter(move |entry| !self.needs_literal || entry.value.is_literal());
        entries.map(move |Entry { fact, value }| {
            let (subject, object) = ([fact.subject; 2], [fact.object, value]);
            match self.witness {
                Witness::Class(_) | Witness::Subject(_) => [subject; 2],
                Witness::Object(_) => [object; 2],
                Witness::Forward(_) => [subject, object],
                Witness::Backward(_) => [object, subject],
                Witness::Implying(_) => unreachable!("{NO_WILDCARDS}"),
            }
        })
    }

    fn estimate(self, index: &Index, ends: [Option<Term>; 2], will_be_known: [bool; 2]) -> f64 {
        let later = self.key(will_be_known.map(|is_known| is_known.then_some(Term::TYPE)));
        index.estimate(self.key(ends), later.map(|term| term.is_some()))
    }
}

impl Relation {
    pub fn same() -> Self {
        Self { kind: Kind::Same, listed: OnceCell::new() }
    }

    /// The pairs that meet a goal, in facts that are their own closure.
    pub fn of_goal(goal: &Goal, rewriter: &Rewriter<'_>, index: &Index) -> Self {
        let reduced = rewriter.reduced_witnesses(goal, |_| true);
        let always =
            reduced.always.into_iter().map(|witness| Source { witness, needs_literal: false });
        let with_literal = (reduced.with_literal.into_iter())
            .filter(|witness| index.may_have_literal(witness.predicate().term()))
            .map(|witness| Source { witness, needs_literal: true });
        let kind = match *goal {
            Goal::Member(..) => {
                let has_facts = |source: &Source| index.count(source.key([None; 2])) > 0;
                Kind::Members(always.filter(has_facts).chain(with_literal).collect())
            }
            Goal::Edge(property, ..) => {
                let own = Source { witness: Witness::Forward(property), needs_literal: false };
                Kind::Edges(own, with_literal.collect())
            }
            Goal::Wildcard(_) => unreachable!("{NO_WILDCARDS}"),
        };
        Self { kind, listed: OnceCell::new() }
    }

    /// Whether it has no pair, for certain.
    pub fn is_empty(&self, index: &Index) -> bool {
        match &self.kind {
            Kind::Members(sources) => sources.is_empty(),
            Kind::Edges(own, others) => others.is_empty() && index.count(own.key([None; 2])) == 0,
            Kind::Same => false,
        }
    }

    /// The pairs with these ends.
    pub fn pairs<'a>(
        &'a self,
        index: &'a Index,
        meter: &Meter<'_>,
        ends: [Option<Spelled>; 2],
    ) -> Pairs<'a> {
        let values = ends.map(|end| end.map(|[_, value]| value));
        let one = |term, holds: bool| Box::new(holds.then_some([term; 2]).into_iter());
        let list = |terms: &mut dyn Iterator<Item = Spelled>| {
            let listed = self.listed.get_or_init(|| {
                let terms = terms.inspect(|_| meter.hold(0)).unique_by(|[_, value]| *value);
                let listed = terms.sorted_unstable().collect_vec();
                meter.hold(size_of_val(&listed[..]));
                listed
            });
            Box::new(listed.iter().map(|&term| [term; 2]))
        };
        match (&self.kind, ends) {
            (Kind::Same, [Some(term), _] | [_, Some(term)]) => {
                one(term, values.iter().flatten().all_equal())
            }
            (Kind::Same, _) => list(&mut index.individuals().map(|term| [term; 2])),
            (Kind::Members(sources), [_, Some(term)]) => {
                one(term, sources.iter().any(|source| source.pairs(index, values).next().is_some()))
            }
            (Kind::Members(sources), _) => match sources[..] {
                [only @ Source { witness: Witness::Class(_), .. }] => {
                    Box::new(only.pairs(index, values))
                }
                _ => list(
                    &mut sources.iter().flat_map(|s| s.pairs(index, values)).map(|[term, _]| term),
                ),
            },
            (Kind::Edges(own, others), _) => {
                // A given object is met once, however many spellings it has.
                let is_same =
                    move |a: &[Spelled; 2], b: &[Spelled; 2]| values[1].is_some() && a[0] == b[0];
                let own = own.pairs(index, values).dedup_by(is_same);
                if others.is_empty() {
                    return Box::new(own);
                }
                let implied = others.iter().flat_map(move |source| source.pairs(index, values));
                Box::new(own.chain(implied.unique_by(|[from, to]| (from[1], to[1]))))
            }
        }
    }

    /// How many pairs are likely to have these ends, once some more are known.
    pub fn estimate(
        &self,
        index: &Index,
        ends: [Option<Term>; 2],
        will_be_known: [bool; 2],
    ) -> f64 {
        let is_known = [0, 1].map(|at| ends[at].is_some() || will_be_known[at]);
        let sum = |sources: &[Source]| -> f64 {
            sources.iter().map(|source| source.estimate(index, ends, will_be_known)).sum()
        };
        match &self.kind {
            Kind::Same if is_known == [false; 2] => ALL_INDIVIDUALS_COST,
            Kind::Same => 1.0,
            Kind::Members(sources) if is_known[1] => sum(sources).min(1.0),
            Kind::Members(sources) => sum(sources),
            Kind::Edges(own, others) => sum(&[*own]) + sum(others),
        }
    }
}
