//! `tacita check`.

use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use serde_json::{Value, json};
use tacita_censor::{Censor, Options, Semantics};
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_instance::Instance;

use crate::cli::exit::Exit;
use crate::cli::inputs::Inputs;
use crate::cli::release::ReleaseArguments;
use crate::cli::terminal::{self, count};

/// The version of the format of `--json`.
const JSON_VERSION: u32 = 1;

const EXAMPLES: &str = "\
Examples:
  tacita check --ontology schema.ttl --policy rules.policy
  tacita check dump.nt --ontology schema.ttl --policy rules.policy --deny-warnings";

/// Find mistakes in a policy, and count the active axioms
///
/// Data is optional. With it, names are looked up there too, and rules that match nothing are found.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// End with exit code 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
    /// List the active axioms, each with the reason why it is active
    #[arg(long)]
    list_axioms: bool,

    /// Print the warnings and the active axioms as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    release: ReleaseArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_policy()?;
        self.inputs.check_outputs(&self.release.files(), &[Path::new("-")])?;
        let instance = self.release.load(&self.inputs)?;
        let bar = terminal::progress("checking", None);
        let mut lints = instance.lints()?;
        if !instance.public_facts().is_empty() {
            let options = Options {
                keeps_findings: true,
                counts_closure: false,
                ..Options::new(Semantics::Mpv)
            };
            let release = Censor::new(&instance, &options)?;
            lints.extend(release.warnings().into_iter().chain(release.findings()));
        }
        drop(bar);
        lints.iter().for_each(terminal::say);
        let warnings = [&instance.warnings[..], &lints].concat();

        terminal::print(|out| match self.json {
            true => writeln!(out, "{:#}", as_json(&instance, &warnings)),
            false => write_active_axioms(&instance, self.list_axioms, out),
        })?;
        terminal::say(format_args!(
            "checked {}{}: {}",
            count(instance.policy.rules.chunk_by(|a, b| a.name == b.name).count(), "rule"),
            if self.inputs.data.is_empty() { " without data" } else { "" },
            count(warnings.len(), "warning"),
        ));
        Ok(if self.deny_warnings && !warnings.is_empty() { Exit::Finding } else { Exit::Done })
    }
}

fn write_active_axioms(instance: &Instance, lists: bool, out: &mut impl Write) -> io::Result<()> {
    let axioms = instance.active_axioms();
    if !axioms.is_empty() {
        let end = if lists { ":" } else { " (--list-axioms lists them)" };
        writeln!(out, "{} beyond OWL 2 QL{end}", count(axioms.len(), "active axiom"))?;
    }
    axioms.iter().filter(|_| lists).try_for_each(|axiom| writeln!(out, "  {axiom}"))
}

fn as_json(instance: &Instance, warnings: &[Diagnostic]) -> Value {
    let warnings = warnings.iter().map(|warning| {
        let details = warning.details();
        let place = details.place.as_ref();
        json!({
            "code": details.code,
            "message": details.message,
            "file": place.map(Place::file),
            "line": place.and_then(Place::line),
            "column": place.and_then(Place::column),
            "label": details.label,
            "notes": details.notes,
            "remedy": details.remedy,
        })
    });
    let axioms = instance.active_axioms().into_iter().map(|active| {
        json!({
            "axiom": active.text,
            "file": active.place.file(),
            "line": active.place.line(),
            "reason": active.reason,
        })
    });
    json!({
        "version": JSON_VERSION,
        "warnings": warnings.collect::<Value>(),
        "active_axioms": axioms.collect::<Value>(),
    })
}
