//! Draws which rule's hiding set off which: a line for each rule, and an arc for each trigger.

use std::fmt;

use itertools::Itertools;

use super::html::{more, number, text};
use super::rules::Rules;
use super::triggers::{Trigger, Triggers};

const MAX_TRIGGERS: usize = 24;
/// The width of the picture, which still reads on a phone.
const WIDTH: usize = 420;
const LINE_HEIGHT: usize = 36;
/// The arcs lie to the left of the dots, and the names to the right.
const MAX_REACH: usize = 110;
const MAX_LABEL_CHARS: usize = 34;

pub fn section(f: &mut fmt::Formatter<'_>, rules: &Rules<'_>) -> fmt::Result {
    let triggers = Triggers::new(rules);
    f.write_str(r#"<section id="triggers"><h2>Which rule set off which</h2><p class="note">"#)?;
    if triggers.late == 0 {
        return writeln!(f, "None: no fact was hidden after the first round.</p></section>");
    }
    f.write_str("An arrow leads from a rule that hid a fact to a rule that needed this fact, and so hid more. ")?;
    if triggers.traced < triggers.late {
        let (traced, late) = (number(triggers.traced), number(triggers.late));
        write!(
            f,
            "The counts are from a sample, {traced} of the {late} facts hidden after the first round, so a rare arrow can be missing.</p>"
        )?;
    } else {
        f.write_str("Every fact hidden after the first round was traced to one such cause.</p>")?;
    }
    let shown = &triggers.all[..triggers.all.len().min(MAX_TRIGGERS)];
    if !shown.is_empty() {
        draw(f, rules, shown)?;
        f.write_str(r#"<table class="pairs"><thead><tr><th>Hiding by</th><th>set off</th><th>Facts</th></tr></thead><tbody>"#)?;
        for trigger in shown {
            let [from, to] = [trigger.from, trigger.to].map(|row| rules.rows[row].label());
            writeln!(f, "<tr><td>{from}</td><td>{to}</td><td>{}</td></tr>", number(trigger.facts))?;
        }
        f.write_str("</tbody></table>")?;
    }
    more(f, triggers.all.len(), MAX_TRIGGERS, "arrow")?;
    writeln!(f, "</section>")
}

fn draw(f: &mut fmt::Formatter<'_>, rules: &Rules<'_>, triggers: &[Trigger]) -> fmt::Result {
    let first_round = |row: usize| rules.rows[row].facts.first().map(|hidden| hidden.round);
    let rows = triggers.iter().flat_map(|trigger| [trigger.from, trigger.to]).unique();
    let rows = rows.sorted_by_key(|&row| (first_round(row), row)).collect_vec();
    let middle =
        |row| rows.iter().take_while(|r| **r != row).count() * LINE_HEIGHT + LINE_HEIGHT / 2;
    let height = rows.len() * LINE_HEIGHT;
    let widest = (height / 2).min(MAX_REACH);
    let (dots, tip) = (widest + 30, widest + 22);
    write!(
        f,
        r#"<svg class="arcs" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="The arrows of the table below">
<marker id="tip" viewBox="0 0 8 8" refX="1" refY="4" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0 8 4 0 8z"/></marker>"#
    )?;
    for trigger in triggers {
        // Arcs leave a dot above its middle and arrive below it, which also opens a loop.
        let (from, to) = (middle(trigger.from) - 5, middle(trigger.to) + 5);
        let bend = widest - from.abs_diff(to) * widest / height;
        let weight = 1.0 + 2.0 * (trigger.facts as f64 / triggers[0].facts as f64).sqrt();
        write!(
            f,
            r#"<path class="arc" d="M{tip} {from}C{bend} {from} {bend} {to} {} {to}" stroke-width="{weight:.1}" marker-end="url(#tip)"/>"#,
            tip - 7,
            bend = bend as isize - 10,
        )?;
    }
    for &row in &rows {
        let (x, y, label) =
            (dots + 14, middle(row), text(&rules.rows[row].rule.name, MAX_LABEL_CHARS));
        writeln!(f, r#"<circle cx="{dots}" cy="{y}" r="6"/><text x="{x}" y="{y}">{label}</text>"#)?;
    }
    f.write_str("</svg>")
}
