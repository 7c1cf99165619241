//! What each rule hid, with examples.

use std::cmp::Reverse;
use std::fmt;

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::Fact;

use super::html::{Bar, more, name, number, text};
use crate::{Explainer, Explanation, RuleStats, Stats};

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
    pub explainer: &'a Explainer<'a>,
    /// In the order of the policy.
    pub rows: Vec<Row<'a>>,
    /// The row for each rule number.
    row_of: Vec<Option<usize>>,
}

impl<'a> Rules<'a> {
    pub fn new(explainer: &'a Explainer<'a>, stats: &'a Stats) -> Self {
        let instance = explainer.censor.instance;
        let by_name: HashMap<_, _> =
            stats.rules.iter().map(|rule| (rule.is_axiom, rule.name.as_str())).zip(0..).collect();
        let key = |number| (number >= instance.policy.rules.len(), instance.rule_name(number));
        let numbers = 0..=instance.theory.dependencies.len();
        let row_of = numbers.map(|number| by_name.get(&key(number)).copied()).collect_vec();
        let mut rows = stats.rules.iter().map(|rule| Row { rule, facts: Vec::new() }).collect_vec();
        let rounds: HashMap<_, _> = explainer.censor.hidden.iter().copied().collect();
        for &(fact, number) in explainer.censor.causes.iter().flatten().filter(|c| !c.0.is_helper())
        {
            if let (Some(row), Some(&round)) = (row_of[number as usize], rounds.get(&fact)) {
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
        let causes = self.explainer.censor.causes.as_deref().unwrap_or_default();
        let own = causes[causes.partition_point(|cause| cause.0 < fact)..].iter();
        own.take_while(move |c| c.0 == fact).filter_map(|c| self.row_of[c.1 as usize]).unique()
    }

    /// The rules that hid something, those that hid most first.
    fn busy(&self) -> Vec<&Row<'a>> {
        let busy = self.rows.iter().filter(|row| !row.facts.is_empty());
        busy.sorted_by_key(|row| Reverse(row.facts.len())).collect()
    }

    pub fn table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let busy = self.busy();
        f.write_str(r#"<section id="rules"><h2>Rules</h2>"#)?;
        if let Some(busiest) = busy.first() {
            f.write_str(
                r#"<p class="note">A fact that several rules hide in one round counts for each.</p>
<table class="bars"><thead><tr><th>Rule</th><td class="plot"></td><th class="key hidden">Hidden</th><th>In round</th></tr></thead><tbody>"#,
            )?;
            for row in busy.iter().take(MAX_RULES) {
                let (hidden, whole) = (row.facts.len(), busiest.facts.len());
                let rounds = [row.facts[0].round, row.facts[hidden - 1].round];
                writeln!(
                    f,
                    r#"<tr><th>{}</th><td class="plot">{}</td><td>{}</td><td>{}</td></tr>"#,
                    row.label(),
                    Bar { hidden, published: 0, whole },
                    number(hidden),
                    rounds.iter().dedup().format("–"),
                )?;
            }
            f.write_str("</tbody></table>")?;
            more(f, busy.len(), MAX_RULES, "rule")?;
        }
        let idle = self.rows.iter().filter(|row| row.facts.is_empty()).collect_vec();
        if idle.is_empty() {
            return writeln!(f, r#"<p class="note">Every rule hid something.</p></section>"#);
        }
        write!(
            f,
            r#"<h3>Rules that hid nothing</h3><p class="note">The data does not violate them, or other rules came first.</p>
<ul id="idle">{}</ul>"#,
            idle.iter().take(MAX_RULES).map(|row| format!("<li>{}</li>", row.label())).format(""),
        )?;
        more(f, idle.len(), MAX_RULES, "rule")?;
        writeln!(f, "</section>")
    }

    pub fn examples(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (busy, mut bytes, mut shown) = (self.busy(), 0, 0);
        if busy.is_empty() {
            return Ok(());
        }
        f.write_str(
            r#"<section id="examples"><h2>Examples</h2><p class="note">A few facts for each rule, with long text cut at “…”.
<code>tacita explain --fact</code> says the same of any fact, in full.</p>"#,
        )?;
        for row in busy.iter().take(MAX_RULES) {
            let trees = spread(&row.facts, EXAMPLES_PER_RULE).map(|hidden| {
                let first = self.explainer.step_by(hidden.fact, hidden.number);
                tree(&self.explainer.explain_hidden(hidden.fact, first, MAX_STEPS))
            });
            let trees: String = trees.collect();
            write!(f, "<h3>{}</h3>{trees}", row.label())?;
            (bytes, shown) = (bytes + trees.len(), shown + 1);
            if bytes > MAX_EXAMPLE_BYTES {
                break;
            }
        }
        more(f, busy.len(), shown, "rule")?;
        writeln!(f, "</section>")
    }
}

impl Row<'_> {
    pub fn label(&self) -> String {
        let tag = if self.rule.is_axiom { r#"<span class="tag">axiom</span> "# } else { "" };
        format!("{tag}{}", name(&self.rule.name))
    }
}

/// At most `most` items at even distances, from the first to the last.
pub fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> + Clone {
    let count = items.len().min(most);
    (0..count).map(move |at| &items[at * (items.len() - 1) / (count - 1).max(1)])
}

/// An explanation as nested lists.
fn tree(explanation: &Explanation) -> String {
    let mut lines = explanation.outline().lines;
    if lines.len() > MAX_LINES || explanation.is_cut_short() {
        lines.truncate(MAX_LINES);
        lines.push((lines.last().map_or(0, |last| last.0) + 1, "… and so on".to_owned()));
    }
    let mut html = String::from(r#"<ul class="tree">"#);
    for (position, (depth, line)) in lines.iter().enumerate() {
        html += &format!("<li>{}", text(line, MAX_LINE_CHARS));
        html += &match depth.checked_sub(lines.get(position + 1).map_or(0, |next| next.0)) {
            Some(closed) => format!("</li>{}", "</ul></li>".repeat(closed)),
            None => "<ul>".to_owned(),
        };
    }
    html + "</ul>\n"
}
