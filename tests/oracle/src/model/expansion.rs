//! A rule as its instances over the whole closure.

use itertools::Itertools;

use super::grounding::seed;
use super::links::Scope;
use super::spellings::split;
use crate::reasoner::matching::Search;
use crate::reasoner::ontology::Ontology;
use crate::{Argument, Binding, Comparison, Facts, Filter, Pattern, Rule, Term, Values, Variable};

/// The instances of a rule that share one choice of alternatives, properties and classes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    /// An ordinary rule, whose body has the atoms of `HIDE` and `bindings` as its `VALUES`.
    pub rule: Rule,
    /// Each binding under which `HIDE`, one side of `WHEN` and their filters hold.
    pub bindings: Vec<Binding>,
}

impl Ontology {
    /// Rules with no condition, link or filter on spellings, that mean the same over `closure`.
    pub(crate) fn expanded(&self, rules: &[Rule], closure: &Facts) -> Vec<Rule> {
        let expanded = |rule: &Rule| match rule.is_plain() {
            true => vec![rule.clone()],
            false => self.expansions(rule, closure).into_iter().map(|e| e.rule).collect(),
        };
        rules.iter().flat_map(expanded).collect()
    }

    /// The expansions that have a binding.
    pub(crate) fn expansions(&self, rule: &Rule, closure: &Facts) -> Vec<Expansion> {
        let (mut scope, mut expansions) = (Scope::new(self, closure, rule), Vec::new());
        for rule in rule.unfolded() {
            let sides = rule.conditions.iter().flat_map(|side| scope.resolved(side)).collect_vec();
            for (body, side) in scope.resolved(&rule.body).iter().cartesian_product(&sides) {
                expansions.extend(scope.expansion(&rule, body, side));
            }
        }
        expansions
    }

    /// Whether the ontology alone violates a rule, wherever its condition could come to hold.
    pub(crate) fn alone_breaks(&self, rules: &[Rule]) -> bool {
        let mut rules = rules.to_vec();
        for rule in rules.iter_mut().filter(|rule| !rule.is_plain()) {
            rule.replacement = None;
            rule.body.filters.retain(is_inequality);
            for side in &mut rule.conditions {
                side.filters.retain(is_inequality);
                // A filter keeps its variables bound, to any term at all.
                side.filters.extend(side.named_variables().into_iter().map(|x| Filter::Same(x, x)));
                side.atoms.clear();
                side.links.clear();
            }
        }
        self.is_broken(&self.expanded(&rules, &Facts::new()), &Facts::new())
    }
}

fn is_inequality(filter: &Filter) -> bool {
    matches!(filter, Filter::Different(..) | Filter::Compare(_, Comparison::NotEqual, _))
}

impl Scope<'_> {
    fn expansion(&mut self, rule: &Rule, body: &Pattern, side: &Pattern) -> Option<Expansion> {
        let (both, on_spellings) = split(&body.and(side));
        let filtered = both.filters.iter().chain(&on_spellings).flat_map(|f| f.variables());
        let variables = filtered.chain(both.named_variables()).sorted().dedup().collect_vec();
        let search = Search::selecting(&both, &variables).passing_errors();
        let mut bindings = self.extensions(search, &variables, &Binding::new());
        for filter in on_spellings {
            bindings.retain(|binding| {
                self.outcomes(filter, &[&both], binding).iter().any(|&is| is != Some(false))
            });
        }
        if let Some(replacement) = rule.replacement {
            let changes = |old: Term| {
                replacement
                    .expression
                    .apply(old)
                    .is_none_or(|new| new.canonical() != old.canonical())
            };
            bindings.retain(|binding| {
                self.spellings(&both, binding, replacement.variable).into_iter().any(changes)
            });
        }
        let (values, filters) = (vec![listing(&bindings)?], Vec::new());
        let heads =
            rule.heads.iter().filter_map(|head| self.head(head, &both, &bindings)).collect();
        let rule = Rule::new(&rule.name, Pattern { values, filters, ..body.clone() }, heads);
        Some(Expansion { rule, bindings })
    }

    /// The head, with a list of the bindings that pass them in place of its filters on spellings.
    /// `None` if there is no such binding.
    fn head(&mut self, head: &Pattern, matched: &Pattern, bindings: &[Binding]) -> Option<Pattern> {
        let (mut head, on_spellings) = split(head);
        if on_spellings.is_empty() {
            return Some(head);
        }
        let variables = on_spellings.iter().flat_map(|filter| filter.variables()).collect_vec();
        let search = Search::selecting(&head, &variables);
        let mut passing =
            bindings.iter().flat_map(|b| self.extensions(search, &variables, b)).collect_vec();
        for filter in on_spellings {
            passing.retain(|binding| {
                self.outcomes(filter, &[matched, &head], binding).iter().all(|&is| is == Some(true))
            });
        }
        head.values.push(listing(&passing)?);
        Some(head)
    }

    /// Each way to extend `binding` to `variables` under which the pattern follows.
    fn extensions(
        &mut self,
        search: Search,
        variables: &[Variable],
        binding: &Binding,
    ) -> Vec<Binding> {
        let (seed, everything) = (seed(&mut self.chase, binding), self.chase.everything());
        let rows = self.chase.search(search.within(&everything), [seed]).into_keys();
        let extended = |row| {
            let found = variables.iter().map(|&x| (x, self.chase.value(&row, x)));
            binding.clone().into_iter().chain(found).collect()
        };
        rows.map(extended).sorted().collect()
    }
}

/// Bindings of the same variables as a list, unless there are none.
pub(super) fn listing(bindings: &[Binding]) -> Option<Values> {
    let columns = bindings.first()?.keys().map(|&x| Argument::Named(x)).collect();
    let rows = bindings.iter().map(|binding| binding.values().copied().collect()).collect();
    Some(Values { columns, rows })
}
