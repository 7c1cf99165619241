//! What each rule hid, with examples.

use std::cmp::Reverse;

use foldhash::HashMap;
use itertools::Itertools;
use maud::{Markup, html};
use tacita_censor::{RuleStats, Stats};
use tacita_explain::Explainer;
use tacita_logic::Fact;

use crate::html::{Bar, more, name, number, short};

const MAX_RULES: usize = 100;
const EXAMPLES_PER_RULE: usize = 3;
/// The most steps of a cascade in an example.
const MAX_STEPS: usize = 4;
const MAX_LINES: usize = 60;
const MAX_LINE_CHARS: usize = 400;
/// No further rule gets examples once they fill this much of the page.
const MAX_EXAMPLE_BYTES: usize = 700_000;

/// A fact that a rule hid.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hidden {
    pub round: u32,
    pub fact: Fact,
    /// The number of the rule. One axiom can be several.
    pub number: usize,
}

pub struct Row<'a> {
    pub rule: &'a RuleStats,
    /// By round.
    pub facts: Vec<Hidden>,
}

/// The rules of the policy and the axioms that hid something.
pub struct Rules<'a> {
    pub explainer: Explainer<'a>,
    /// In the order of the policy.
    pub rows: Vec<Row<'a>>,
    /// The row for each rule number.
    row_of: Vec<Option<usize>>,
}

impl<'a> Rules<'a> {
    pub fn new(explainer: Explainer<'a>, stats: &'a Stats) -> Self {
        let instance = explainer.censor.instance;
        let by_name: HashMap<_, _> =
            stats.rules.iter().map(|rule| (rule.is_axiom, rule.name.as_str())).zip(0..).collect();
        let key =
            |number| (number >= instance.policy.rules.len(), instance.theory.rule_name(number));
        let numbers = 0..=instance.theory.copying_number();
        let row_of = numbers.map(|number| by_name.get(&key(number)).copied()).collect_vec();
        let mut rows = stats.rules.iter().map(|rule| Row { rule, facts: Vec::new() }).collect_vec();
        let rounds: HashMap<_, _> = explainer.censor.hidden.iter().copied().collect();
        for &(fact, number) in explainer.censor.causes.iter().flatten().filter(|c| !c.0.is_helper())
        {
            if let (Some(row), Some(&round)) =
                (row_of.get(number as usize).copied().flatten(), rounds.get(&fact))
            {
                rows[row].facts.push(Hidden { round, fact, number: number as usize });
            }
        }
        for row in &mut rows {
            row.facts.sort_unstable();
            row.facts.dedup_by_key(|hidden| hidden.fact);
        }
        Self { explainer, rows, row_of }
    }

    /// The rows of the rules that hid a fact.
    pub fn hiding(&self, fact: Fact) -> impl Iterator<Item = usize> {
        self.explainer.censor.hiding(fact).filter_map(|number| *self.row_of.get(number)?).unique()
    }

    /// The rules that hid something, those that hid most first.
    fn busy(&self) -> Vec<&Row<'a>> {
        let busy = self.rows.iter().filter(|row| !row.facts.is_empty());
        busy.sorted_by_key(|row| Reverse(row.facts.len())).collect()
    }

    pub fn table(&self) -> Markup {
        let busy = self.busy();
        let idle = self.rows.iter().filter(|row| row.facts.is_empty()).collect_vec();
        html! {
            section #rules {
                h2 { "Rules" }
                @if let Some(busiest) = busy.first() {
                    p.note { "A fact that several rules hide in one round counts for each, and so does one that only follows from the data." }
                    table.bars {
                        thead { tr {
                            th { "Rule" } td.plot {} th.key.hidden { "Hidden" } th { "In round" }
                        } }
                        tbody {
                            @for row in busy.iter().take(MAX_RULES) { (row.cells(busiest.facts.len())) }
                        }
                    }
                    (more(busy.len(), MAX_RULES, "rule"))
                }
                @if idle.is_empty() {
                    p.note { "Every rule hid something." }
                } @else {
                    h3 { "Rules that hid nothing" }
                    p.note { "The data does not violate them, or other rules came first." }
                    ul #idle { @for row in idle.iter().take(MAX_RULES) { li { (row.label()) } } }
                    (more(idle.len(), MAX_RULES, "rule"))
                }
            }
        }
    }

    pub fn examples(&self) -> Markup {
        let (busy, mut bytes) = (self.busy(), 0);
        let examples = busy.iter().take(MAX_RULES).map(|row| {
            html! {
                h3 { (row.label()) }
                @for hidden in spread(&row.facts, EXAMPLES_PER_RULE) { (self.example(hidden)) }
            }
        });
        let shown = examples.take_while_inclusive(|examples| {
            bytes += examples.0.len();
            bytes <= MAX_EXAMPLE_BYTES
        });
        let shown = shown.collect_vec();
        html! {
            @if !busy.is_empty() {
                section #examples {
                    h2 { "Examples" }
                    p.note {
                        "A few facts for each rule, with long text cut at “…”. "
                        code { "tacita explain --fact" } " says the same of any fact, in full."
                    }
                    @for examples in &shown { (examples) }
                    (more(busy.len(), shown.len(), "rule"))
                }
            }
        }
    }

    fn example(&self, hidden: &Hidden) -> Markup {
        let (mut lines, is_cut_short) =
            self.explainer.outline(hidden.fact, hidden.number, MAX_STEPS);
        if lines.len() > MAX_LINES || is_cut_short {
            lines.truncate(MAX_LINES);
            lines.push((lines.last().map_or(0, |last| last.0) + 1, "… and so on".to_owned()));
        }
        html! { ul.tree { (items(&lines)) } }
    }
}

impl Row<'_> {
    pub fn label(&self) -> Markup {
        html! { @if self.rule.is_axiom { span.tag { "axiom" } " " } (name(&self.rule.name)) }
    }

    /// The row of a rule that hid something, with a bar whose full width stands for `whole`.
    fn cells(&self, whole: usize) -> Markup {
        let hidden = self.facts.len();
        let rounds = [self.facts[0].round, self.facts[hidden - 1].round];
        html! {
            tr {
                th { (self.label()) }
                td.plot { (Bar { hidden, published: 0, whole }) }
                td { (number(hidden)) }
                td { (rounds.iter().dedup().join("–")) }
            }
        }
    }
}

/// At most `most` items at even distances, from the first to the last.
pub fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> + Clone {
    let count = items.len().min(most);
    (0..count).map(move |at| &items[at * (items.len() - 1) / (count - 1).max(1)])
}

/// The lines of a tree, each with its depth and parents first, as the items of nested lists.
fn items(lines: &[(usize, String)]) -> Markup {
    html! {
        @for subtree in lines.chunk_by(|_, next| next.0 > lines[0].0) {
            li {
                (short(&subtree[0].1, MAX_LINE_CHARS))
                @if subtree.len() > 1 { ul { (items(&subtree[1..])) } }
            }
        }
    }
}
