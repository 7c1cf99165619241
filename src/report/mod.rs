//! `censor --report`: one HTML page for whoever signs off a release.
//!
//! Every list on the page has a limit, so that its size does not depend on the data.

mod html;
mod picture;
mod predicates;
mod rules;
mod triggers;

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use base64::Engine;
use itertools::Itertools;
use sha2::{Digest, Sha256};

use crate::{Explainer, Instance, Stats, Warning};
use html::{Bar, more, name, number, share, text};
use rules::Rules;

const STYLE: &str = include_str!("style.css");
const MAX_FILES: usize = 12;
const MAX_WARNINGS: usize = 40;
const MAX_WARNING_CHARS: usize = 500;

struct Page<'a>(&'a Explainer<'a>);

impl Explainer<'_> {
    /// Writes a page that shows what is hidden and why, as `tacita censor --report` does. It needs
    /// no network, and it holds secrets.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_report(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(Page(self).to_string().as_bytes())
    }
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (explainer, stats) = (self.0, self.0.censor.stats());
        let rules = Rules::new(explainer, &stats);
        let digest = base64::prelude::BASE64_STANDARD.encode(Sha256::digest(STYLE));
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Confidential: censor report</title>
<style>{STYLE}</style></head><body>
<p class="banner"><strong>Confidential</strong> This page shows hidden facts. Do not publish it with the data.</p>
<main><h1>Censor report</h1>"#
        )?;
        summary(f, &stats)?;
        self.inputs(f)?;
        self.warnings(f)?;
        rules.table(f)?;
        picture::section(f, &rules)?;
        predicates::sections(f, &explainer.censor)?;
        rules.examples(f)?;
        let version = env!("CARGO_PKG_VERSION");
        writeln!(
            f,
            "</main><footer>Confidential. Written by Tacita {version}.</footer></body></html>"
        )
    }
}

fn summary(f: &mut fmt::Formatter<'_>, stats: &Stats) -> fmt::Result {
    let Stats { asserted, closure, hidden, published, .. } = *stats;
    write!(
        f,
        r#"<p class="lead"><strong>{}</strong> of the facts that follow from the data are hidden.</p>
<div class="total">{}</div><dl class="figures">"#,
        share(hidden, closure),
        Bar { hidden, published, whole: closure },
    )?;
    for (class, label, count) in [
        ("key hidden", "Hidden", hidden),
        ("key published", "Published", published),
        ("", "Closure", closure),
        ("", "Asserted", asserted),
        ("", "Rounds", stats.rounds.len()),
    ] {
        write!(f, r#"<div><dt class="{class}">{label}</dt><dd>{}</dd></div>"#, number(count))?;
    }
    writeln!(f, "</dl>")
}

impl Page<'_> {
    fn inputs(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instance = self.0.censor.instance;
        let (ontologies, data) = instance.documents.split_at(instance.ontology_count);
        let policy = instance.policy.rules.iter().take(1).map(|rule| rule.place.file());
        f.write_str(r#"<dl class="inputs">"#)?;
        for (label, files) in [
            ("Data", data.iter().map(|document| &*document.name).collect_vec()),
            ("Ontology", ontologies.iter().map(|document| &*document.name).collect()),
            ("Policy", policy.collect()),
        ] {
            let mut listed = files.iter().take(MAX_FILES).map(|file| name(file)).join(", ");
            match files.len() {
                0 => listed.push_str("none"),
                1..=MAX_FILES => {}
                all => write!(listed, " and {} more", all - MAX_FILES)?,
            }
            write!(f, "<dt>{label}</dt><dd>{listed}</dd>")?;
        }
        let only = if instance.settings.asserted_only { ", asserted facts only" } else { "" };
        writeln!(f, "<dt>Semantics</dt><dd>{}{only}</dd></dl>", name(self.0.semantics.name()))
    }

    fn warnings(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let censor = &self.0.censor;
        let warnings = [censor.warnings(), checked(censor.instance)].concat();
        f.write_str(r#"<section id="warnings"><h2>Warnings</h2>"#)?;
        if warnings.is_empty() {
            f.write_str(r#"<p class="note">None, in the files or in the policy.</p>"#)?;
        }
        for warning in warnings.iter().take(MAX_WARNINGS) {
            warning_box(f, warning)?;
        }
        more(f, warnings.len(), MAX_WARNINGS, "warning")?;
        writeln!(f, "</section>")
    }
}

/// Unlike on a terminal, nothing is underlined, so that the lines can wrap.
fn warning_box(f: &mut fmt::Formatter<'_>, warning: &Warning) -> fmt::Result {
    let details = warning.0.details();
    let code = details.code.map(|code| format!(r#"<span class="tag">{code}</span> "#));
    let advice = details.label.iter().chain(&details.notes).chain(&details.remedy).join("; ");
    write!(
        f,
        r#"<div class="warning"><p>{}{}</p><p class="note">{} {}</p></div>"#,
        code.unwrap_or_default(),
        text(&details.message, MAX_WARNING_CHARS),
        details.place.iter().map(|place| name(&place.to_string())).format(""),
        text(&advice, MAX_WARNING_CHARS),
    )
}

/// The warnings of `check`. If it is past a limit, the censor still stands, and the page says so.
fn checked(instance: &Instance) -> Vec<Warning> {
    instance.check().unwrap_or_else(|error| {
        let refusal = Warning(error.0.waived().note("so the policy was not checked for mistakes"));
        [&[refusal], instance.warnings()].concat()
    })
}
