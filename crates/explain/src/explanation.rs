//! What is said of one fact.

use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use crate::account::{self, Derivation, Reason, Replacement, Shown};
use crate::outline::{self, Outline};

/// The version of the format of `explain --json`.
const VERSION: u32 = 1;

/// What a censor does with a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It is in the output.
    Published,
    /// It follows from the data, and the policy keeps it back.
    Hidden,
    /// It follows and is not hidden, but the output leaves it out: it is not asserted and only
    /// asserted facts are written, or the ontology says it of everything.
    Unwritten,
    /// It is not in the closure.
    Absent,
}

/// Why a fact is hidden or published. It displays as a short tree, and can hold secrets.
pub struct Explanation(pub(crate) Account);

#[derive(Serialize)]
pub(crate) struct Account {
    pub fact: Shown,
    pub semantics: String,
    pub status: Status,
    pub derivation: Option<usize>,
    pub steps: Vec<Reason>,
    pub derivations: Vec<Derivation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub replacements: Vec<Replacement>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_off: Option<Box<CutOff>>,
    /// What else there is to say, as of `REPLACE`.
    #[serde(skip)]
    pub remark: Option<&'static str>,
    /// Whether the ontology has axioms that could derive more, and that the closure leaves out.
    #[serde(skip)]
    pub has_inactive_axioms: bool,
}

/// The fact, or what its last step lacks, went with a blank node.
#[derive(Serialize)]
pub(crate) struct CutOff {
    pub fact: Shown,
    /// Why the link above that node is hidden.
    pub link: Account,
}

impl Explanation {
    /// What the censor does with the fact.
    pub fn status(&self) -> Status {
        self.0.status
    }

    /// Writes the whole explanation, as `tacita explain --json` does.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        account::write_json(VERSION, &self.0, out)
    }
}

impl Account {
    /// Whether the last step lacks a fact that no step explains.
    pub fn is_cut_short(&self) -> bool {
        self.cut_off.is_none()
            && self.steps.last().is_some_and(|last| last.support.is_some() && last.cause.is_none())
    }

    pub fn outline(&self) -> Outline<'_> {
        let fact = &self.fact.short;
        let root = match (self.steps.first(), self.status) {
            (Some(step), _) if step.round.is_some() => outline::hidden(step),
            (Some(_), _) => {
                format!("{fact} is hidden: no censor holds it with the published facts")
            }
            (None, Status::Hidden) => format!("{fact} is hidden"),
            (None, Status::Published) => format!("{fact} is published"),
            (None, Status::Unwritten) => format!("{fact} follows but is not written"),
            (None, Status::Absent) => format!("{fact} does not follow"),
        };
        let mut outline = Outline::new(root, &self.derivations);
        match (self.derivation, self.status) {
            (Some(_), _) if !self.steps.is_empty() => outline.cascade(&self.steps),
            (Some(derivation), _) => outline.origin(1, derivation),
            (None, Status::Published) => outline.add(1, "part of an axiom in the data"),
            (None, _) if self.has_inactive_axioms => outline
                .add(1, "axioms beyond OWL 2 QL are used only where the policy depends on them"),
            (None, _) => {}
        }
        if let Some(CutOff { fact, link }) = self.cut_off.as_deref() {
            let what = if self.steps.is_empty() { "it" } else { &fact.short };
            outline.add(1, format!("{what} goes with its blank node, which is cut off because"));
            link.outline().lines.into_iter().for_each(|(depth, line)| outline.add(depth + 2, line));
        }
        for Replacement { rule, fact, is_published } in &self.replacements {
            let (rule, fact) = (outline::title(rule), &fact.short);
            outline.add(
                1,
                match is_published {
                    true => format!("replaced by {fact} ({rule})"),
                    false => format!("not replaced: {fact} ({rule}) is hidden too"),
                },
            );
        }
        self.remark.into_iter().for_each(|remark| outline.add(1, remark));
        outline
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.outline().fmt(f)
    }
}

/// Shows no facts: they may be secrets.
impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explanation").field("status", &self.0.status).finish_non_exhaustive()
    }
}
