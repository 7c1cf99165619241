//! Hidden and published facts by class and by property.

use std::cmp::Reverse;
use std::fmt;

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::Predicate;

use super::html::{Bar, name, number, share};
use crate::Censor;

/// The most rows in each table. The other names are summed in one more.
const MAX_ROWS: usize = 40;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Counts {
    hidden: usize,
    published: usize,
}

pub fn sections(f: &mut fmt::Formatter<'_>, censor: &Censor<'_>) -> fmt::Result {
    let mut counts = HashMap::<Predicate, Counts>::default();
    for fact in censor.published.iter() {
        counts.entry(fact.predicate()).or_default().published += 1;
    }
    for axiom in &censor.instance.passed_on {
        counts.entry(axiom.predicate()).and_modify(|counts| counts.published -= 1);
    }
    for (fact, _) in censor.hidden.iter().filter(|(fact, _)| !fact.is_helper()) {
        counts.entry(fact.predicate()).or_default().hidden += 1;
    }
    let counts = counts.into_iter().filter(|(_, counts)| *counts != Counts::default());
    let (classes, properties): (Vec<_>, Vec<_>) =
        counts.partition(|(predicate, _)| matches!(predicate, Predicate::Class(_)));
    for (id, heading, mut rows) in
        [("classes", "Class", classes), ("properties", "Property", properties)]
    {
        if !rows.is_empty() {
            rows.sort_unstable_by_key(|(predicate, counts)| (Reverse(*counts), *predicate));
            let rest = rows.split_off(rows.len().min(MAX_ROWS));
            let label = |predicate: Predicate| name(&censor.instance.show(predicate.term()));
            let mut rows = rows.into_iter().map(|(p, counts)| (label(p), counts)).collect_vec();
            let whole = rows.iter().map(|(_, c)| c.hidden + c.published).max().unwrap_or(0);
            if !rest.is_empty() {
                let hidden = rest.iter().map(|(_, counts)| counts.hidden).sum();
                let published = rest.iter().map(|(_, counts)| counts.published).sum();
                rows.push((format!("{} more", number(rest.len())), Counts { hidden, published }));
            }
            write!(f, r#"<section id="{id}"><h2>Facts by {}</h2>"#, heading.to_lowercase())?;
            table(f, heading, &rows, whole)?;
        }
    }
    Ok(())
}

fn table(
    f: &mut fmt::Formatter<'_>,
    heading: &str,
    rows: &[(String, Counts)],
    whole: usize,
) -> fmt::Result {
    write!(
        f,
        r#"<table class="bars"><thead><tr><th>{heading}</th><td class="plot"></td><th class="key hidden">Hidden</th>
<th class="key published">Published</th><th class="optional">Share hidden</th></tr></thead><tbody>"#
    )?;
    for (position, &(ref label, Counts { hidden, published })) in rows.iter().enumerate() {
        // The sum of the other names is on another scale.
        let bar = (position < MAX_ROWS).then_some(Bar { hidden, published, whole });
        writeln!(
            f,
            r#"<tr><th>{label}</th><td class="plot">{}</td><td>{}</td><td>{}</td><td class="optional">{}</td></tr>"#,
            bar.iter().format(""),
            number(hidden),
            number(published),
            share(hidden, hidden + published),
        )?;
    }
    writeln!(f, "</tbody></table></section>")
}
