//! W07: rules that say the same, whatever their variables are called and however they are ordered.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Arg, Concept, Filter, FilterId, Pattern, Rewriter, Rule, Term, Test, Variable};

use crate::checker::Checker;
use crate::frozen::{Frozen, freeze};
use crate::located::Located;
use crate::report::warning;

/// What two rules must share before they are compared: concepts, constants and filters, each of
/// the body and of the heads.
type Signature = [(Vec<Concept>, Vec<Arg>, Vec<FilterId>); 2];

/// The rules seen so far.
pub struct SeenRules<'a> {
    checker: Checker<'a>,
    rewriter: &'a Rewriter<'a>,
    /// The first filter with each text, less the names of its variables.
    filters: HashMap<String, FilterId>,
    rules: HashMap<Signature, Vec<Rule>>,
}

impl<'a> SeenRules<'a> {
    pub fn new(checker: Checker<'a>, rewriter: &'a Rewriter<'a>) -> Self {
        Self { checker, rewriter, filters: HashMap::default(), rules: HashMap::default() }
    }

    /// Warns if the rule repeats an earlier one, and otherwise remembers it.
    pub fn repeated(&mut self, located: Located<'_>) -> Option<Diagnostic> {
        let rule = self.with_shared_filters(located.rule);
        let signature = [std::slice::from_ref(&rule.body), &rule.heads].map(|p| self.signature(p));
        let mut alike = self.rules.get(&signature).into_iter().flatten();
        let Some(first) =
            alike.find(|first| first.name != rule.name && self.are_same(first, &rule))
        else {
            self.rules.entry(signature).or_default().push(rule);
            return None;
        };
        let part = if self.checker.alternatives(located).nth(1).is_some() {
            "an alternative of "
        } else {
            ""
        };
        let message = format!("{part}rule {} says the same as rule {}", rule.name, first.name);
        let found = warning("W07", &rule.place, message)
            .note(format!("the first is at {}", first.place))
            .remedy("remove it, or change what was meant to differ");
        Some(found)
    }

    fn with_shared_filters(&mut self, rule: &Rule) -> Rule {
        let mut shared = rule.clone();
        let patterns = shared.heads.iter_mut().chain([&mut shared.body, &mut shared.condition]);
        for test in patterns.flat_map(|pattern| &mut pattern.tests) {
            let names =
                test.variables().into_iter().map(|v| rule.variable_names[v.0 as usize].as_str());
            let names = names.sorted_by_key(|name| std::cmp::Reverse(name.len()));
            if let Test::Filter(Filter { id, .. }) = test {
                let text = self.checker.policy.filters.text(*id).to_owned();
                let text = names.fold(text, |text, name| text.replace(name, "?"));
                *id = *self.filters.entry(text).or_insert(*id);
            }
        }
        shared
    }

    fn signature(&self, patterns: &[Pattern]) -> (Vec<Concept>, Vec<Arg>, Vec<FilterId>) {
        let concepts = patterns.iter().flat_map(|pattern| self.frozen(pattern).concepts());
        let args = patterns.iter().flat_map(|pattern| &pattern.atoms).flat_map(|atom| atom.args());
        let filters = patterns.iter().flat_map(|p| &p.tests).filter_map(|c| match c {
            Test::Filter(filter) => Some(filter.id),
            _ => None,
        });
        (
            concepts.sorted().dedup().collect(),
            args.filter(|arg| arg.variable().is_none()).sorted().dedup().collect(),
            filters.sorted().dedup().collect(),
        )
    }

    fn frozen(&self, pattern: &Pattern) -> Frozen<'a> {
        Frozen::new(pattern, self.rewriter.hierarchy)
    }

    /// Whether some pairing of their named variables makes the bodies and the heads equivalent.
    fn are_same(&self, a: &Rule, b: &Rule) -> bool {
        // Containment is decided for plain rules. Others have to be written alike.
        if [a, b].iter().any(|rule| !rule.condition.is_empty() || !rule.body.wildcards.is_empty()) {
            return (&a.body, &a.condition, &a.heads) == (&b.body, &b.condition, &b.heads);
        }
        let Ok(rewritings) = self.rewriter.rewrite(&a.body, &a.named) else { return false };
        let in_b = |term: &Option<Term>| {
            b.named.iter().copied().find(|named| Some(freeze((*named).into())) == *term)
        };
        let accepts = |answer: &[Option<Term>]| {
            let paired = answer.iter().filter_map(in_b).unique().collect_vec();
            let are_equivalent = |of_a: &Pattern, of_b: &Pattern| {
                self.entails((of_a, &a.named), (of_b, &paired))
                    && self.entails((of_b, &paired), (of_a, &a.named))
            };
            paired.len() == b.named.len()
                && are_equivalent(&a.body, &b.body)
                && a.heads.iter().all(|x| b.heads.iter().any(|y| are_equivalent(x, y)))
                && b.heads.iter().all(|y| a.heads.iter().any(|x| are_equivalent(x, y)))
        };
        a.named.len() == b.named.len() && self.frozen(&b.body).matches(&rewritings, &accepts)
    }

    fn entails(&self, from: (&Pattern, &[Variable]), to: (&Pattern, &[Variable])) -> bool {
        let answer = from.1.iter().map(|&named| freeze(named.into())).collect_vec();
        let rewritings = self.rewriter.rewrite(to.0, to.1);
        rewritings.is_ok_and(|rewritings| self.frozen(from.0).entails(&rewritings, &answer))
    }
}
