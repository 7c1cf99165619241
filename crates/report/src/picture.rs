//! Draws which rule's hiding set off which: a line for each rule, and an arc for each trigger.

use itertools::Itertools;
use maud::{Markup, html};

use crate::html::{more, number, short};
use crate::rules::Rules;
use crate::triggers::{Trigger, Triggers};

const MAX_TRIGGERS: usize = 24;
/// The width of the picture, which still reads on a phone.
const WIDTH: usize = 420;
const LINE_HEIGHT: usize = 36;
/// The arcs lie to the left of the dots, and the names to the right.
const MAX_REACH: usize = 110;
const MAX_LABEL_CHARS: usize = 34;

pub fn section(rules: &Rules<'_>) -> Markup {
    let triggers = Triggers::new(rules);
    let shown = &triggers.all[..triggers.all.len().min(MAX_TRIGGERS)];
    html! {
        section #triggers {
            h2 { "Which rule set off which" }
            p.note { (caption(&triggers)) }
            @if !shown.is_empty() {
                (draw(rules, shown))
                table.pairs {
                    thead { tr { th { "Hiding by" } th { "set off" } th { "Facts" } } }
                    tbody {
                        @for trigger in shown {
                            tr {
                                td { (rules.rows[trigger.from].label()) }
                                td { (rules.rows[trigger.to].label()) }
                                td { (number(trigger.facts)) }
                            }
                        }
                    }
                }
            }
            (more(triggers.all.len(), MAX_TRIGGERS, "arrow"))
        }
    }
}

fn caption(triggers: &Triggers) -> Markup {
    html! {
        @if triggers.late == 0 {
            "None: no fact was hidden after the first round."
        } @else {
            "An arrow leads from a rule that hid a fact to a rule that needed this fact, and so hid "
            "more. "
            @if triggers.traced < triggers.late {
                "The counts are from a sample, " (number(triggers.traced)) " of the "
                (number(triggers.late))
                " facts hidden after the first round, so a rare arrow can be missing."
            } @else {
                "Every fact hidden after the first round was traced to one such cause."
            }
        }
    }
}

fn draw(rules: &Rules<'_>, triggers: &[Trigger]) -> Markup {
    let first_round = |row: usize| rules.rows[row].facts.first().map(|hidden| hidden.round);
    let rows = triggers.iter().flat_map(|trigger| [trigger.from, trigger.to]).unique();
    let rows = rows.sorted_by_key(|&row| (first_round(row), row)).collect_vec();
    let middle =
        |row| rows.iter().take_while(|r| **r != row).count() * LINE_HEIGHT + LINE_HEIGHT / 2;
    let height = rows.len() * LINE_HEIGHT;
    let widest = (height / 2).min(MAX_REACH);
    let (dots, tip) = (widest + 30, widest + 22);
    let arc = |trigger: &Trigger| {
        // Arcs leave a dot above its middle and arrive below it, which also opens a loop.
        let (from, to) = (middle(trigger.from) - 5, middle(trigger.to) + 5);
        let bend = (widest - from.abs_diff(to) * widest / height) as isize - 10;
        let curve = format!("M{tip} {from}C{bend} {from} {bend} {to} {} {to}", tip - 7);
        let weight = 1.0 + 2.0 * (trigger.facts as f64 / triggers[0].facts as f64).sqrt();
        html! { path.arc d=(curve) stroke-width=(format!("{weight:.1}")) marker-end="url(#tip)" {} }
    };
    html! {
        svg.arcs viewBox=(format!("0 0 {WIDTH} {height}")) role="img"
            aria-label="The arrows of the table below" {
            marker #tip viewBox="0 0 8 8" refX="1" refY="4" markerWidth="9" markerHeight="9"
                markerUnits="userSpaceOnUse" orient="auto" { path d="M0 0 8 4 0 8z" {} }
            @for trigger in triggers { (arc(trigger)) }
            @for &row in &rows {
                circle cx=(dots) cy=(middle(row)) r="6" {}
                text x=(dots + 14) y=(middle(row)) {
                    (short(&rules.rows[row].rule.name, MAX_LABEL_CHARS))
                }
            }
        }
    }
}
