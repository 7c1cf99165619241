//! `tacita init`.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use clap::Args;
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Instance;
use tacita_rdf::{Format, write_failure};

use crate::cli::exit::Exit;
use crate::cli::inputs::Inputs;
use crate::cli::project::{DEFAULT_NAME, Given, project_text};
use crate::cli::terminal::{self, count};

const DEFAULT_POLICY: &str = "rules.policy";

/// Start a project in this folder: tacita.toml, and a policy with draft rules
///
/// The policy lists the classes and properties of the data, and holds none of its values. No file is
/// overwritten: a policy that is there is kept.
#[derive(Args)]
#[command(after_help = "Example:\n  tacita init export/*.ttl --ontology schema.ttl")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
}

impl Arguments {
    pub(super) fn run(self, given: &Given) -> Result<Exit> {
        self.inputs.require_data()?;
        if self.inputs.data.iter().chain(&self.inputs.ontologies).any(|path| path == Path::new("-"))
        {
            return Err(Diagnostic::usage("a project cannot name standard input")
                .remedy("save it as a file"));
        }
        if is_taken(Path::new(DEFAULT_NAME)) {
            return Err(Diagnostic::usage(format!("{DEFAULT_NAME} is there already"))
                .remedy("edit it, or move it away"));
        }
        let mut loader = self.inputs.loader();
        // What `publish` would refuse is offered as waivers.
        (loader.policy, loader.theory.allow_unsupported, loader.settings.release) =
            (None, true, true);
        let bar = terminal::progress("reading", None);
        let instance = loader.load(&|_| {})?;
        drop(bar);

        let policy = self.inputs.policy.as_deref().unwrap_or(Path::new(DEFAULT_POLICY));
        if is_taken(policy) {
            terminal::say(format_args!("kept {}", policy.display()));
        } else {
            let (text, drafts) = tacita_release::starting_policy(&instance);
            create(policy, &text)?;
            terminal::say(format_args!(
                "wrote {}, with {}",
                policy.display(),
                count(drafts, "draft rule")
            ));
        }
        let waived = instance.waivers.iter().filter(|waiver| waiver.flag == "--allow-unsupported");
        let waivers: Vec<_> = waived.filter_map(|waiver| waiver.narrowest.clone()).collect();
        let output = output_name(&instance);
        let more = [
            ("policy", DEFAULT_POLICY),
            ("output", &output),
            ("report", &unused("report", "html")),
        ];
        create(Path::new(DEFAULT_NAME), &project_text(given, &more, &waivers))?;
        terminal::say(match waivers.len() {
            0 => format!("wrote {DEFAULT_NAME}"),
            all => format!(
                "wrote {DEFAULT_NAME}, which lists {} for you to decide on",
                count(all, "waiver")
            ),
        });
        terminal::say(format_args!(
            "next: say in {} what is secret, and run `tacita publish`",
            policy.display()
        ));
        Ok(Exit::Done)
    }
}

/// A name for a release in the syntax of the data.
fn output_name(instance: &Instance) -> String {
    let mut formats = instance.censored_documents().iter().filter_map(|document| document.format);
    let has_graphs = !instance.form.graphs.is_empty();
    let format = match formats.find(|format| format.has_graphs() || !has_graphs) {
        Some(Format::TriG) if !has_graphs => Format::Turtle,
        Some(Format::NQuads) if !has_graphs => Format::NTriples,
        other => other.unwrap_or(Format::NQuads),
    };
    unused("release", format.extension())
}

/// `publish` replaces its outputs, so they must not be files that are there for another reason.
fn unused(stem: &str, extension: &str) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
    names.find(|name| !is_taken(Path::new(name))).unwrap_or_default()
}

fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn create(path: &Path, text: &str) -> Result<()> {
    let failure = |error| write_failure(&path.to_string_lossy(), &error);
    let written = File::create_new(path).map_err(failure)?.write_all(text.as_bytes());
    written.inspect_err(|_| drop(std::fs::remove_file(path))).map_err(failure)
}
