//! How the facts behind a match spell a value, and the filters that can see it.

use itertools::Itertools;

use super::grounding::seed;
use super::links::Scope;
use crate::reasoner::matching::Search;
use crate::reasoner::set::Set;
use crate::{Argument, Binding, Filter, Pattern, Term, Variable};

/// The pattern less the filters that see spellings, and those filters.
pub(super) fn split(pattern: &Pattern) -> (Pattern, Vec<Filter>) {
    let (seeing, filters) = pattern.filters.iter().partition(|filter| filter.sees_spellings());
    (Pattern { filters, ..pattern.clone() }, seeing)
}

impl Scope<'_> {
    /// The spellings of a variable's value in the facts that one of its atoms follows from, in any
    /// match of `pattern` under `binding`.
    pub(super) fn spellings(
        &mut self,
        pattern: &Pattern,
        binding: &Binding,
        x: Variable,
    ) -> Vec<Term> {
        let value = binding[&x];
        if !matches!(value, Term::Number(..)) {
            return vec![value];
        }
        let objects = self.chase.facts.iter().map(|fact| fact.object).collect_vec();
        let spellings = objects.iter().flatten().copied().filter(|term| term.canonical() == value);
        let (row, everything) = (seed(&mut self.chase, binding), self.chase.everything());
        let is_behind = |&spelling: &Term| {
            let facts: Set = objects.iter().positions(|&object| object == Some(spelling)).collect();
            let atoms = pattern.atoms.iter();
            atoms.filter(|atom| atom.arguments().contains(&Argument::Named(x))).any(|&atom| {
                let search = Search::body(pattern).within(&everything).resting_on(atom, &facts);
                !self.chase.search(search, [row]).is_empty()
            })
        };
        spellings.unique().filter(is_behind).collect()
    }

    /// The outcome of a filter on each combination of canonical forms and of spellings behind
    /// `patterns`. An error is `None`.
    pub(super) fn outcomes(
        &mut self,
        filter: Filter,
        patterns: &[&Pattern],
        binding: &Binding,
    ) -> Vec<Option<bool>> {
        let forms = filter.variables().into_iter().unique().map(|x| {
            let spelt = patterns.iter().flat_map(|pattern| self.spellings(pattern, binding, x));
            spelt.chain([binding[&x]]).map(|term| (x, term)).collect_vec()
        });
        let combinations = forms.multi_cartesian_product().map(Binding::from_iter);
        combinations.map(|terms| filter.evaluate(|x| terms[&x])).collect()
    }
}
