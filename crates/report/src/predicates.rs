//! Hidden and published facts by class and by property.

use std::cmp::Reverse;

use foldhash::HashMap;
use maud::{Markup, html};
use tacita_censor::Censor;
use tacita_logic::{Fact, Predicate};

use crate::html::{Bar, name, number, share};

/// The most rows in each table. The other names are summed in one more.
const MAX_ROWS: usize = 40;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Counts {
    hidden: usize,
    published: usize,
}

pub fn sections(censor: &Censor<'_>, hidden: impl Iterator<Item = Fact>) -> Markup {
    let mut counts = HashMap::<Predicate, Counts>::default();
    for fact in censor.published.iter() {
        counts.entry(fact.predicate()).or_default().published += 1;
    }
    for axiom in &censor.instance.passed_on {
        counts.entry(axiom.predicate()).and_modify(|counts| counts.published -= 1);
    }
    for fact in hidden.filter(|fact| !fact.is_helper()) {
        counts.entry(fact.predicate()).or_default().hidden += 1;
    }
    let counts = counts.into_iter().filter(|(_, counts)| *counts != Counts::default());
    let (classes, properties): (Vec<_>, Vec<_>) =
        counts.partition(|(predicate, _)| matches!(predicate, Predicate::Class(_)));
    html! {
        @for (id, heading, rows) in [("classes", "Class", classes), ("properties", "Property", properties)] {
            @if !rows.is_empty() {
                section id=(id) {
                    h2 { "Facts by " (heading.to_lowercase()) }
                    (table(censor, heading, rows))
                }
            }
        }
    }
}

fn table(censor: &Censor<'_>, heading: &str, mut rows: Vec<(Predicate, Counts)>) -> Markup {
    rows.sort_unstable_by_key(|(predicate, counts)| (Reverse(*counts), *predicate));
    let rest = rows.split_off(rows.len().min(MAX_ROWS));
    let whole = rows.iter().map(|(_, c)| c.hidden + c.published).max().unwrap_or(0);
    html! {
        table.bars {
            thead { tr {
                th { (heading) } td.plot {} th.key.hidden { "Hidden" }
                th.key.published { "Published" } th.optional { "Share hidden" }
            } }
            tbody {
                @for (predicate, counts) in rows {
                    (row(name(&censor.instance.show(predicate.term())), counts, Some(whole)))
                }
                @if !rest.is_empty() {
                    @let hidden = rest.iter().map(|(_, counts)| counts.hidden).sum();
                    @let published = rest.iter().map(|(_, counts)| counts.published).sum();
                    // The sum of the other names is on another scale, so it gets no bar.
                    (row(html! { (number(rest.len())) " more" }, Counts { hidden, published }, None))
                }
            }
        }
    }
}

fn row(label: Markup, Counts { hidden, published }: Counts, whole: Option<usize>) -> Markup {
    html! {
        tr {
            th { (label) }
            td.plot { @if let Some(whole) = whole { (Bar { hidden, published, whole }) } }
            td { (number(hidden)) }
            td { (number(published)) }
            td.optional { (share(hidden, hidden + published)) }
        }
    }
}
