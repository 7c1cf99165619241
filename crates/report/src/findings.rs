//! The top of a release's page: whether there is a release, and the echoes in it.

use itertools::Itertools;
use maud::{Markup, html};
use tacita_censor::Stats;
use tacita_diagnostic::counted;
use tacita_release::{Echoes, Release, Remedy};

use crate::html::{Bar, more, name, number, share, short, warning_box};
use crate::sign_off::Output;

const MAX_FINDINGS: usize = 100;
const MAX_PATHS: usize = 20;
const MAX_LINE_CHARS: usize = 500;

pub fn verdict(release: &Release<'_>, stats: &Stats, output: Option<&Output>) -> Markup {
    let (hidden, findings) = (release.withheld.len(), release.findings().len());
    let figures = [
        ("key hidden", "Hidden", hidden),
        ("key published", "Published", stats.published),
        ("", "Cut off with a blank node", stats.cut_off),
        ("", "Given a new value", stats.replaced),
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
    let (grave, faint): (Vec<_>, Vec<_>) =
        release.echoes.iter().partition(|one| one.faint_sources.is_empty());
    let remedies =
        grave.iter().map(|echoes| &echoes.remedy).unique().take(MAX_FINDINGS).collect_vec();
    let rules = remedies.iter().filter(|remedy| matches!(remedy, Remedy::Rule(_))).join("\n");
    let sources = faint.iter().flat_map(|echoes| &echoes.faint_sources).sorted().dedup();
    html! {
        section #findings {
            h2 { "Findings" }
            @for breach in &release.censor.findings() { (warning_box(breach)) }
            @if release.accepts_all {
                p.note { "The search for echoes was skipped, so texts may repeat what is hidden." }
            } @else if release.echoes.is_empty() {
                p.note { "No echo is open. The search finds likely slips, and is no guarantee: read the release too." }
            } @else {
                p.note { "Published terms that repeat a hidden fact, the gravest first." }
            }
            @for remedy in &remedies {
                (finding_box(&grave.iter().copied().filter(|one| one.remedy == **remedy).collect_vec()))
            }
            (more(grave.iter().map(|echoes| &echoes.remedy).unique().count(), MAX_FINDINGS, "finding"))
            @if !rules.is_empty() {
                h3 { "These rules together" }
                p.note { "Add to the policy those that you agree with." }
                pre #suggested { (rules) }
            }
            @if !faint.is_empty() {
                h3 { "Likely harmless" }
                p.note { "These repeat only code words, URLs and what a suggested rule hides. Read them; this line in the project file accepts them all:" }
                pre #faint { "accept-echo-of = [" (sources.map(|source| format!("\"{source}\"")).join(", ")) "]" }
                @for echoes in faint.iter().take(MAX_FINDINGS) { div.warning { (account(echoes)) } }
                (more(faint.len(), MAX_FINDINGS, "finding"))
            }
        }
    }
}

/// The findings that one remedy mends.
fn finding_box(all: &[&Echoes]) -> Markup {
    html! {
        div.warning.finding {
            (account(all[0]))
            p.note { "To hide them: " code { (short(&all[0].remedy.to_string(), MAX_LINE_CHARS)) } }
            p.note { "To keep them: " (name(&all[0].acceptance())) }
            @if all.len() > 1 {
                details {
                    summary.note { "The same mends " (counted(all.len() as u64 - 1, "more path")) }
                    @for echoes in all[1..].iter().take(MAX_PATHS) { (account(echoes)) }
                    (more(all.len() - 1, MAX_PATHS, "path"))
                }
            }
        }
    }
}

pub fn cautions(release: &Release<'_>) -> Markup {
    html! {
        @if !release.cautions.is_empty() {
            section #cautions {
                h2 { "Cautions" }
                p.note { "These stop no release, and can still give a secret away." }
                @for caution in &release.cautions { (warning_box(caution)) }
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
            @for echoes in &release.accepted { div.warning { (account(echoes)) } }
        }
    }
}

fn account(echoes: &Echoes) -> Markup {
    html! {
        p { (short(&echoes.message, MAX_LINE_CHARS)) }
        p.note { (short(&echoes.example, MAX_LINE_CHARS)) }
        @if echoes.values.len() > 1 { p.note { "They repeat: " (echoes.values.join(", ")) } }
    }
}
