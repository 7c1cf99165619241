//! Decides of each refusal whether it is left out, is waived, or stops the run.

use std::sync::Arc;

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_owl::{Refusal, Refused};
use tacita_rdf::Input;

use super::flags::{IGNORE_AXIOM, IGNORE_IMPORT, Ignored, ontology_name, written};
use super::messages;
use crate::instance::Instance;
use crate::waiver::{ALLOW_UNSUPPORTED, Waiver};

/// One `--ignore-import` or `--ignore-axiom`.
struct Flag<'a> {
    text: String,
    target: Target<'a>,
}

enum Target<'a> {
    Import(&'a str),
    /// A line, with the names of its file.
    Line(Vec<Arc<str>>, u64),
}

impl Target<'_> {
    fn matches(&self, refusal: &Refusal) -> bool {
        match (self, &refusal.refused, &refusal.cause.details().place) {
            (Self::Import(name), Refused::Import(iri), _) => *name == ontology_name(iri),
            (Self::Line(names, line), Refused::Axiom | Refused::Omission(_), Some(place)) => {
                place.line() == Some(*line) && names.iter().any(|name| **name == *place.file())
            }
            _ => false,
        }
    }

    fn why_idle(&self) -> &'static str {
        match self {
            Self::Import(_) => "no such import is missing",
            Self::Line(names, _) if names.is_empty() => "that file is not among the inputs",
            Self::Line(..) => "no axiom is refused at that line",
        }
    }
}

fn flags<'a>(ignored: &'a Ignored, inputs: [&[Input]; 2]) -> Vec<Flag<'a>> {
    let imports = ignored.imports.iter().map(|iri| Flag {
        text: written(IGNORE_IMPORT, iri),
        target: Target::Import(ontology_name(iri)),
    });
    let axioms = ignored.axioms.iter().map(|axiom| Flag {
        text: written(IGNORE_AXIOM, &axiom.to_string()),
        target: Target::Line(axiom.names_among(inputs.into_iter().flatten()), axiom.line),
    });
    imports.chain(axioms).collect()
}

impl Instance {
    /// Fills [`Self::waivers`] from the refusals of the translation and of the theory, or gives
    /// one error for all that can reach the policy and that nothing waives.
    pub(crate) fn waive(
        &mut self,
        mut refusals: Vec<Refusal>,
        ignored: &Ignored,
        inputs: [&[Input]; 2],
    ) -> Result<()> {
        refusals.extend(self.refusals_of_all_parts(&refusals)?);
        let unbounded = self.theory.refusals.iter().cloned();
        refusals.extend(unbounded.map(|cause| Refusal { cause, refused: Refused::Axiom }));
        let flags = flags(ignored, inputs);
        // A waiver of an axiom that is left out is not idle: another policy may need it.
        let is_idle = |flag: &&Flag| !refusals.iter().any(|refusal| flag.target.matches(refusal));
        let idle = flags.iter().filter(is_idle);
        let idle =
            idle.map(|flag| messages::idle(&flag.text, flag.target.why_idle())).collect_vec();

        let mut standing = Vec::new();
        for refusal in self.in_file_order(self.reaching_the_policy(refusals)) {
            let flag = match flags.iter().find(|flag| flag.target.matches(&refusal)) {
                Some(flag) => flag.text.clone(),
                None if self.theory.allows_unsupported => ALLOW_UNSUPPORTED.to_owned(),
                None => {
                    standing.push(refusal);
                    continue;
                }
            };
            let narrowest = messages::narrowest(&refusal);
            self.waivers.push(Waiver { flag, narrowest, cause: refusal.cause.waived() });
        }
        if let Some(error) = messages::refuse(&standing) {
            // An idle waiver may have been meant for one of these, before its line moved.
            return Diagnostic::all([vec![error], idle].concat()).map_or(Ok(()), Err);
        }
        self.warnings.splice(..0, messages::warnings(&self.waivers).into_iter().chain(idle));
        if self.theory.allows_unsupported {
            self.classifier.allow_misspellings();
            self.waivers.push(unchecked_renamings());
        }
        Ok(())
    }

    /// Each refusal once, by file and line.
    fn in_file_order(&self, refusals: Vec<Refusal>) -> Vec<Refusal> {
        let position = |place: &Place| {
            (self.documents.iter().position(|file| *file.name == *place.file()), place.line())
        };
        refusals
            .into_iter()
            .unique_by(|refusal| refusal.cause.to_string())
            .sorted_by_cached_key(|refusal| refusal.cause.details().place.as_ref().map(position))
            .collect()
    }
}

/// `--allow-unsupported` also turns off the check that `crates/compile/src/renaming.rs` compiles.
fn unchecked_renamings() -> Waiver {
    let cause = Diagnostic::warning(
        "it was not checked whether the data implies an owl:sameAs that renames a class or \
         property that the policy depends on",
    );
    Waiver { flag: ALLOW_UNSUPPORTED.to_owned(), narrowest: None, cause }
}
