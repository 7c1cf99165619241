//! Random filters over several variables, across blocks, and on spellings.

use itertools::Itertools;

use super::values::is_property;
use super::{Draft, occurrences, visible};
use crate::Comparison::{AtLeast, Equal, Less, NotEqual};
use crate::random::vocabulary::VALUED;
use crate::{Argument, Facet, Filter, Path, Pattern, Rule, TYPE, Term, Variable};

impl Draft<'_, '_, '_> {
    pub(super) fn add_filters(&mut self, rule: &mut Rule) {
        let features = self.draw.features;
        let blocks = 0..rule.patterns().count();
        let usable = blocks.map(|block| visible(rule, block, |p| self.anchored(p))).collect_vec();
        let (mut filters, mut spelt) = (Vec::new(), Vec::new());
        for (block, variables) in usable.iter().enumerate() {
            let unused = variables.iter().copied().filter(|x| !spelt.contains(x)).collect_vec();
            if features.comparisons
                && features.spellings
                && self.draw.chance(60)
                && let Some(filter) = self.filter_on_spellings(rule, block, &unused)
            {
                spelt.extend(filter.variables());
                filters.push((block, filter));
            }
        }
        for (block, variables) in usable.into_iter().enumerate() {
            if let Some(&x) = variables.iter().find(|&&x| is_property(rule, x))
                && self.draw.chance(25)
            {
                let other =
                    if self.draw.chance(60) { Term::Iri(TYPE) } else { self.term_for(rule, x, 20) };
                filters.push((block, Filter::Compare(x, NotEqual, other)));
            }
            // With `=`, a variable is as good as in a second pattern, which has spellings too.
            let joins_spellings = |filter: &Filter| matches!(filter, Filter::Same(x, y) if spelt.contains(x) || spelt.contains(y));
            if features.comparisons && self.draw.chance(25) {
                let filter = self.filter_on_values(rule, variables).filter(|f| !joins_spellings(f));
                filters.extend(filter.map(|filter| (block, filter)));
            }
        }
        for (block, pattern) in rule.patterns_mut().enumerate() {
            pattern.filters.extend(filters.iter().filter(|f| f.0 == block).map(|f| f.1));
        }
    }

    /// The variables that the pattern keeps to finitely many terms, so that a filter can be tried.
    fn anchored(&self, pattern: &Pattern) -> Vec<Variable> {
        let mut anchors = pattern.clone();
        anchors.atoms.retain(|atom| !self.trivial.contains(&atom.key()));
        if !self.trivial.is_empty() {
            anchors.links.retain(|link| matches!(link.path, Path::Type | Path::Variable(_)));
        }
        anchors.named_variables()
    }

    fn filter_on_values(&mut self, rule: &Rule, mut variables: Vec<Variable>) -> Option<Filter> {
        self.draw.rng.shuffle(&mut variables);
        let is_literal = |x: &Variable| self.witnesses.get(x).is_some_and(|term| term.is_literal());
        let literals = variables.iter().copied().filter(is_literal).collect_vec();
        let (x, y) = (*variables.first()?, *variables.last()?);
        let (order, equality) =
            (self.draw.pick(&[Less, AtLeast]), self.draw.pick(&[Equal, NotEqual]));
        Some(match (self.draw.rng.u8(..10), literals.as_slice()) {
            (0..5, &[a, b, ..]) => Filter::Relate(a, order, b),
            (5..9, &[a, .., b]) => Filter::Sum([a, literals[1]], order, b),
            (0..6, &[a]) => Filter::Compare(a, order, Term::number(18)),
            _ if x == y => Filter::Compare(x, equality, self.term_for(rule, x, 50)),
            (0, _) => Filter::Relate(x, order, y),
            (1 | 6, _) => Filter::Same(x, y),
            (2 | 3 | 7, _) => Filter::Different(x, y),
            _ => Filter::EitherIs([x, y].map(|x| (x, self.term_for(rule, x, 60)))),
        })
    }

    fn filter_on_spellings(
        &mut self,
        rule: &Rule,
        block: usize,
        variables: &[Variable],
    ) -> Option<Filter> {
        let is_in_head = block > rule.conditions.len();
        let is_own = |x| {
            rule.patterns().nth(block).is_some_and(|p| p.places().contains(&Argument::Named(x)))
        };
        let is_lone = |end: Argument| match end {
            Argument::Constant(_) => true,
            Argument::Named(x) if visible(rule, 0, Pattern::named_variables).contains(&x) => true,
            // A head's own variable is existential, and is then as unclear as a shared blank node.
            Argument::Named(_) => !is_in_head,
            Argument::Existential(_) => occurrences(rule, end) == 1,
        };
        let values = variables.iter().filter_map(|&x| Some((x, subject_of(rule, x)?)));
        let (lone, joined): (Vec<_>, Vec<_>) = values.partition(|&(_, end)| is_lone(end));
        let facet = self.draw.pick(&[Facet::Lexical, Facet::Datatype]);
        if let [(x, _), (y, _), ..] = lone[..]
            && self.draw.chance(60)
        {
            return Some(Filter::SpeltAlike(facet, x, self.draw.pick(&[Equal, NotEqual]), y));
        }
        let joined = joined.into_iter().filter(|&(x, _)| !is_in_head && is_own(x));
        let (x, _) = self.draw.rng.choice(lone.into_iter().chain(joined).collect_vec())?;
        let value = self.witnesses.get(&x).copied().filter(|term| term.is_literal());
        let value = value.unwrap_or(Term::number(7));
        // The canonical form is always tried, so only these tests can tell spellings apart.
        let (on_canonical, on_other) =
            if is_in_head { (Equal, NotEqual) } else { (NotEqual, Equal) };
        let objects = self.setting.closure.iter().filter_map(|fact| fact.object);
        let spellings = objects.filter(|&term| term.canonical() == value).collect_vec();
        let other = self.draw.rng.choice(spellings).unwrap_or(value);
        Some(match self.draw.rng.u8(..10) {
            0..4 => Filter::Spelt(facet, x, on_canonical, value),
            4..9 => Filter::Spelt(facet, x, on_other, other),
            _ => Filter::Spelt(facet, x, on_other, value),
        })
    }
}

/// The subject of the only triple pattern that has `x`, if it has it as a value.
fn subject_of(rule: &Rule, x: Variable) -> Option<Argument> {
    let x = Argument::Named(x);
    let is_listed =
        rule.patterns().flat_map(|p| &p.values).any(|values| values.columns.contains(&x));
    let atoms = rule.patterns().flat_map(|pattern| &pattern.atoms);
    let atoms = atoms.filter(|atom| atom.object == Some(x) && VALUED.contains(&atom.predicate));
    let links = rule.patterns().flat_map(|pattern| &pattern.links);
    let links = links.filter(|link| link.object == x && matches!(link.path, Path::Variable(_)));
    let subject = atoms.map(|atom| atom.subject).chain(links.map(|link| link.subject)).next();
    subject.filter(|_| occurrences(rule, x) == 1 && !is_listed)
}
