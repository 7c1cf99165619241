//! The frame of the page, its summary, its inputs and its warnings.

use std::io::{self, Write};

use base64::Engine;
use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};
use tacita_censor::{Censor, Stats};
use tacita_diagnostic::Diagnostic;
use tacita_explain::{Evidence, Explainer};
use tacita_instance::Instance;
use tacita_logic::Fact;
use tacita_release::Release;

use crate::html::{Bar, more, name, number, share, warning_box};
use crate::rules::Rules;
use crate::sign_off::{self, Output};
use crate::{findings, picture, predicates};

const STYLE: &str = include_str!("style.css");
const MAX_FILES: usize = 12;
const MAX_WARNINGS: usize = 40;

/// Writes a page that shows what is hidden and why. It needs no network, and it holds secrets.
pub fn write_report(explainer: Explainer<'_>, out: impl Write) -> io::Result<()> {
    let (censor, stats) = (explainer.censor, explainer.censor.stats());
    let rules = Rules::new(explainer, &stats);
    let sections = html! {
        (summary(&stats))
        (inputs(censor))
        (warnings(censor))
        @if !censor.instance.waivers.is_empty() { (sign_off::waivers(censor.instance)) }
        (details(&rules, censor.hidden.iter().map(|hidden| hidden.0)))
    };
    write_page("Censor report", sections, out)
}

/// Writes the page on which the owner of the data signs for a release, or sees why there is none.
pub fn write_release_report(
    release: &Release<'_>,
    evidence: &Evidence<'_>,
    output: Option<&Output>,
    out: impl Write,
) -> io::Result<()> {
    let (censor, stats) = (&release.censor, release.censor.stats());
    let rules = Rules::new(Explainer { censor, evidence }, &stats);
    let sections = html! {
        (findings::verdict(release, &stats, output))
        (findings::open(release))
        (findings::cautions(release))
        (sign_off::waivers(censor.instance))
        (findings::accepted(release))
        (sign_off::replacements(censor))
        (sign_off::files(censor, output))
        (warnings(censor))
        @if output.is_some() { (sign_off::signature()) }
        (details(&rules, release.withheld.iter().copied()))
    };
    write_page("Release report", sections, out)
}

fn details(rules: &Rules<'_>, hidden: impl Iterator<Item = Fact>) -> Markup {
    html! {
        (rules.table())
        (picture::section(rules))
        (predicates::sections(rules.explainer.censor, hidden))
        (rules.examples())
    }
}

fn write_page(title: &str, sections: Markup, mut out: impl Write) -> io::Result<()> {
    let digest = base64::prelude::BASE64_STANDARD.encode(Sha256::digest(STYLE));
    let policy = format!(
        "default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    );
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(policy);
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="robots" content="noindex";
                title { "Confidential: " (title.to_lowercase()) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                p.banner {
                    strong { "Confidential" }
                    " This page shows hidden facts. Do not publish it with the data."
                }
                main {
                    h1 { (title) }
                    (sections)
                }
                footer { "Confidential. Written by Tacita " (env!("CARGO_PKG_VERSION")) "." }
            }
        }
    };
    writeln!(out, "{}", page.into_string())
}

fn summary(stats: &Stats) -> Markup {
    let Stats { asserted, closure, hidden, published, .. } = *stats;
    let figures = [
        ("key hidden", "Hidden", hidden),
        ("key published", "Published", published),
        ("", "Replaced", stats.replaced),
        ("", "Closure", closure),
        ("", "Asserted", asserted),
        ("", "Rounds", stats.rounds.len()),
    ];
    html! {
        p.lead {
            strong { (share(hidden, closure)) } " of the facts that follow from the data are hidden."
        }
        div.total { (Bar { hidden, published, whole: closure }) }
        dl.figures {
            @for (class, label, count) in figures {
                @if count > 0 || label != "Replaced" {
                    div { dt class=(class) { (label) } dd { (number(count)) } }
                }
            }
        }
    }
}

fn inputs(censor: &Censor<'_>) -> Markup {
    let instance = censor.instance;
    let (ontologies, data) = instance.documents.split_at(instance.ontology_count);
    let roles = [
        ("Data", data.iter().map(|document| &*document.name).collect_vec()),
        ("Ontology", ontologies.iter().map(|document| &*document.name).collect()),
        ("Policy", instance.policy.rules.iter().take(1).map(|rule| rule.place.file()).collect()),
    ];
    html! {
        dl.inputs {
            @for (label, files) in roles {
                dt { (label) }
                dd {
                    @for (position, file) in files.iter().take(MAX_FILES).enumerate() {
                        @if position > 0 { ", " }
                        (name(file))
                    }
                    @if files.is_empty() { "none" }
                    @if files.len() > MAX_FILES { " and " (files.len() - MAX_FILES) " more" }
                }
            }
            dt { "Semantics" }
            dd {
                (name(&censor.semantics.to_string()))
                @if instance.settings.asserted_only { ", asserted facts only" }
            }
            @if let Some(now) = instance.policy.filters.now {
                dt { "NOW()" }
                dd { (name(&now.to_string())) }
            }
        }
    }
}

fn warnings(censor: &Censor<'_>) -> Markup {
    let warnings = [censor.warnings(), checked(censor.instance)].concat();
    html! {
        section #warnings {
            h2 { "Warnings" }
            @if warnings.is_empty() { p.note { "None, in the files or in the policy." } }
            @for warning in warnings.iter().take(MAX_WARNINGS) { (warning_box(warning)) }
            (more(warnings.len(), MAX_WARNINGS, "warning"))
        }
    }
}

/// The warnings of `check`. If it is past a limit, the censor still stands, and the page says so.
fn checked(instance: &Instance) -> Vec<Diagnostic> {
    let loading = instance.warnings.clone();
    match instance.lints() {
        Ok(lints) => [loading, lints].concat(),
        Err(refusal) => {
            [vec![refusal.waived().note("so the policy was not checked for mistakes")], loading]
                .concat()
        }
    }
}
