//! The top of a release's page: whether there is a release, and the echoes in it.

use itertools::Itertools;
use maud::{Markup, html};
use tacita_censor::Stats;
use tacita_release::{Echoes, Release};

use crate::html::{Bar, more, name, number, share, short, warning_box};
use crate::sign_off::Output;

const MAX_FINDINGS: usize = 200;
const MAX_LINE_CHARS: usize = 500;

pub fn verdict(release: &Release<'_>, stats: &Stats, output: Option<&Output>) -> Markup {
    let (hidden, findings) = (release.withheld.len(), release.findings().len());
    let figures = [
        ("key hidden", "Hidden", hidden),
        ("key published", "Published", stats.published),
        ("", "Cut off with a blank node", stats.cut_off),
        ("", "Replaced", stats.replaced),
        ("", "In the data", stats.asserted),
    ];
    html! {
        p.lead #verdict {
            @match (output, findings) {
                (Some(_), _) => {
                    "The release hides " strong { (share(hidden, stats.asserted)) } " of the data, and has no finding."
                }
                (None, 0) => strong { "No release was written." },
                (None, 1) => { strong { "No release was written:" } " there is one finding." }
                (None, _) => { strong { "No release was written:" } " there are " (number(findings)) " findings." }
            }
        }
        div.total { (Bar { hidden, published: stats.published, whole: hidden + stats.published }) }
        dl.figures {
            @for (class, label, count) in figures {
                div { dt class=(class) { (label) } dd { (number(count)) } }
            }
        }
    }
}

pub fn open(release: &Release<'_>) -> Markup {
    let breaches = release.censor.findings();
    let shown = &release.echoes[..release.echoes.len().min(MAX_FINDINGS)];
    let rules = shown.iter().filter(|echoes| echoes.has_rule).map(|echoes| &echoes.remedy).unique();
    html! {
        section #findings {
            h2 { "Findings" }
            @for breach in &breaches { (warning_box(breach)) }
            @if release.accepts_all {
                p.note { "The search for echoes was skipped, so texts may repeat what is hidden." }
            } @else if shown.is_empty() {
                p.note {
                    "No echo is open. The search finds likely slips, and is no guarantee: read the release too."
                }
            } @else {
                p.note { "Published terms that repeat a hidden fact, the gravest first." }
            }
            @for echoes in shown { (echo_box(echoes, true)) }
            (more(release.echoes.len(), MAX_FINDINGS, "finding"))
            @if rules.clone().next().is_some() {
                h3 { "These rules together" }
                p.note { "Add to the policy those that you agree with." }
                pre #suggested { @for rule in rules { (rule.replace(char::is_control, " ")) "\n" } }
            }
        }
    }
}

pub fn accepted(release: &Release<'_>) -> Markup {
    html! {
        section #accepted {
            h2 { "Accepted echoes" }
            @if release.accepts_all {
                div.warning { p { "All, unseen, by " code { "--accept-echo all" } "." } }
            } @else if release.accepted.is_empty() {
                p.note { "None." }
            }
            @for echoes in &release.accepted { (echo_box(echoes, false)) }
        }
    }
}

fn echo_box(echoes: &Echoes, is_open: bool) -> Markup {
    html! {
        div.warning.finding[is_open] {
            p { (short(&echoes.message, MAX_LINE_CHARS)) }
            p.note { (short(&echoes.example, MAX_LINE_CHARS)) }
            @if is_open {
                p.note { "To hide them: " code { (short(&echoes.remedy, MAX_LINE_CHARS)) } }
                p.note { "To keep them: " (name(&format!("--accept-echo {}", echoes.property))) }
            }
        }
    }
}
