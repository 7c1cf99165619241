//! Refusals, and the warnings that count many things of one kind.

use tacita_diagnostic::{Diagnostic, Place, counted};
use tacita_logic::Axiom;

use crate::refusal::{Refusal, Refused};

/// How many axioms the warning about partly used ones lists.
const SHOWN_AXIOMS: usize = 3;

#[derive(Default)]
pub(crate) struct Report {
    pub refusals: Vec<Refusal>,
    partial: Vec<String>,
    partial_count: usize,
    first_reified: Option<Place>,
    reified_count: usize,
    first_unused: Option<Place>,
    unused_count: usize,
}

impl Report {
    /// Notes what could hide a leak. The translation goes on without it, so that one run lists all.
    pub fn refuse(&mut self, refused: Refused, cause: Diagnostic) {
        self.refusals.push(Refusal { cause, refused });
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

    /// Counts an expression of a data file that is not passed on, as it is malformed and unused.
    pub fn unused(&mut self, place: Place) {
        self.unused_count += 1;
        self.first_unused.get_or_insert(place);
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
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
        if let Some(place) = self.first_unused {
            let expressions = counted(self.unused_count as u64, "malformed class expression");
            let message = format!("dropped {expressions} of the data, which no axiom uses");
            warnings.push(Diagnostic::warning(message).at(place));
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
