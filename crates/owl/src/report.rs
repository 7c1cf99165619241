//! Refusals, and the warnings that count many things of one kind.

use tacita_diagnostic::{Diagnostic, Place, Result, counted};
use tacita_logic::Axiom;

/// How many waived refusals get a warning of their own.
const SHOWN_REFUSALS: usize = 20;
/// How many axioms the warning about partly used ones lists.
const SHOWN_AXIOMS: usize = 3;

#[derive(Default)]
pub(crate) struct Report {
    allow_unsupported: bool,
    waived: Vec<Diagnostic>,
    waived_count: usize,
    partial: Vec<String>,
    partial_count: usize,
    first_reified: Option<Place>,
    reified_count: usize,
}

impl Report {
    pub fn new(allow_unsupported: bool) -> Self {
        Self { allow_unsupported, ..Self::default() }
    }

    /// Refuses what could hide a leak, unless the user has accepted that.
    pub fn unsupported(&mut self, refusal: Diagnostic, remedy: &str) -> Result<()> {
        if !self.allow_unsupported {
            return Err(refusal.remedy(format!(
                "{remedy}, or pass --allow-unsupported to go on without it and risk a leak"
            )));
        }
        self.waived_count += 1;
        if self.waived.len() < SHOWN_REFUSALS {
            self.waived.push(refusal.waived());
        }
        Ok(())
    }

    /// Counts an axiom that says more than its translation does.
    pub fn partial(&mut self, axiom: &Axiom) {
        self.partial_count += 1;
        if self.partial.len() < SHOWN_AXIOMS {
            let place = axiom.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
            self.partial.push(format!("{place}{}", axiom.text));
        }
    }

    /// Counts dropped triples of reified statements.
    pub fn reified(&mut self, count: usize, place: impl FnOnce() -> Place) {
        self.reified_count += count;
        self.first_reified.get_or_insert_with(place);
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        let mut warnings = self.waived;
        let unshown = self.waived_count - warnings.len();
        if unshown > 0 {
            let more = counted(unshown as u64, "more refusal");
            warnings.push(Diagnostic::warning(format!("--allow-unsupported waived {more}")));
        }
        if self.partial_count > 0 {
            let axioms = counted(self.partial_count as u64, "axiom");
            let warning = Diagnostic::warning(format!(
                "{axioms} beyond OWL 2 QL and the Horn axioms of OWL 2 RL can be used only in part"
            ));
            let warning = self.partial.into_iter().fold(warning, Diagnostic::note);
            warnings.push(warning.remedy(
                "a reader with a full OWL 2 reasoner can infer more; check that none of these \
                 bears on the policy",
            ));
        }
        if let Some(place) = self.first_reified {
            let triples = counted(self.reified_count as u64, "triple");
            let message = format!(
                "dropped {triples} of reified statements, which could restate a hidden fact"
            );
            warnings.push(Diagnostic::warning(message).at(place));
        }
        warnings
    }
}

/// A refusal that quotes an axiom.
pub(crate) fn refusal_of(axiom: &Axiom, message: String) -> Diagnostic {
    let refusal = Diagnostic::refused(message).note(&axiom.text);
    if let Some(place) = &axiom.place { refusal.at(place.clone()) } else { refusal }
}
