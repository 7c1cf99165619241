//! Whether a match passes its tests, as the compiled program decides it.

use itertools::Itertools;
use tacita_logic::{Arg, Filter, Operand, Quantifier, Term, TermKind, Test};

use crate::evidence::Evidence;
use crate::index::Index;
use crate::query::Match;
use crate::search::Guards;

impl Guards for Evidence<'_> {
    fn closure(&self) -> &Index {
        &self.closure
    }

    fn walks<'s, 'q>(
        &'s self,
        found: &'s Match<'q>,
        path: usize,
    ) -> Box<dyn Iterator<Item = Match<'q>> + 's> {
        Box::new(self.follow(found, path))
    }

    fn admits(&self, found: &Match<'_>) -> bool {
        let holds = |test: &Test| {
            let is_known = test.variables().into_iter().all(|v| found.term(v.into()).is_some());
            let terms: Option<Vec<_>> =
                test.args().into_iter().map(|arg| found.term(arg)).collect();
            terms.filter(|_| is_known).is_none_or(|terms| match test {
                Test::Filter(filter) => self.passes(filter, &terms, found),
                Test::Distinct(..) => terms[0] != terms[1],
                Test::Among(list) => list.rows().contains(&&terms[..]),
            })
        };
        !found.query.individuals.iter().any(|arg| found.term(*arg).is_some_and(Term::is_literal))
            && found.query.conjunction.tests.iter().all(holds)
    }
}

impl Evidence<'_> {
    fn passes(&self, filter: &Filter, values: &[Term], found: &Match<'_>) -> bool {
        let forms = filter.operands.iter().zip(values).map(|(operand, &value)| {
            let mut forms = self.spellings(operand, value, found);
            if filter.quantifier != Quantifier::AnyWritten || forms.is_empty() {
                forms.push(value);
            }
            forms.into_iter().unique().collect_vec()
        });
        let mut outcomes =
            forms.multi_cartesian_product().map(|terms| self.values.passes(filter.id, &terms));
        if filter.quantifier == Quantifier::All {
            outcomes.all(|passes| passes)
        } else {
            outcomes.any(|passes| passes)
        }
    }

    /// How the facts behind a match spell the value of an operand.
    fn spellings(&self, operand: &Operand, value: Term, found: &Match<'_>) -> Vec<Term> {
        let sources = operand.sources.iter().filter(|_| value.kind() == TermKind::Value);
        let entries = sources.flat_map(|goal| {
            let is_fixed = |arg: Arg| operand.key.contains(&arg) || arg.variable().is_none();
            let mut known = goal.args().map(|arg| found.term(arg).filter(|_| is_fixed(arg)));
            self.meeting(goal, std::array::from_fn(|_| known.next().flatten()))
        });
        entries
            .filter(|(entry, _)| entry.value == value)
            .map(|(entry, _)| entry.fact.object)
            .collect()
    }
}
