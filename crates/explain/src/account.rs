//! Violations and derivations in the user's names. These types are the JSON forms.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

/// A term or a fact. JSON has it in N-Triples, and text with prefixed names.
#[derive(Clone, Serialize)]
#[serde(transparent)]
pub(crate) struct Shown {
    pub full: String,
    #[serde(skip)]
    pub short: String,
}

/// A line of a file. Both are missing for what is part of OWL itself.
#[derive(Clone, Default, Serialize)]
pub(crate) struct Location {
    pub file: Option<String>,
    pub line: Option<u64>,
}

#[derive(Clone, Serialize)]
pub(crate) struct Axiom {
    pub text: String,
    #[serde(flatten)]
    pub location: Location,
}

#[derive(Clone, Serialize)]
pub(crate) struct Rule {
    pub name: String,
    #[serde(rename = "axiom")]
    pub is_axiom: bool,
    #[serde(flatten)]
    pub location: Location,
}

/// The last step to a fact. Its premises come before it in the list of derivations.
#[derive(Serialize)]
pub(crate) struct Derivation {
    pub fact: Shown,
    #[serde(flatten)]
    pub basis: Basis,
}

#[derive(Serialize)]
#[serde(tag = "by", rename_all = "lowercase")]
pub(crate) enum Basis {
    Assertion(Location),
    /// A rule has made it, for the asserted fact `of`.
    Replacement {
        rule: Rule,
        of: Shown,
    },
    Axioms {
        axioms: Vec<Axiom>,
        premises: Vec<usize>,
    },
    /// The search was past its limit.
    Unknown,
}

#[derive(Serialize)]
pub(crate) struct Violation {
    pub rule: Rule,
    pub binding: Vec<Bound>,
    pub image: Vec<Member>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub condition: Option<Condition>,
    /// The alternatives of the head under the binding.
    pub heads: Vec<String>,
}

/// Why a rule applies. None of this is hidden for it.
#[derive(Serialize)]
pub(crate) struct Condition {
    /// The block under the binding.
    pub pattern: String,
    pub facts: Vec<Member>,
    /// Those that put one class under another.
    pub axioms: Vec<Axiom>,
}

/// A new fact for a hidden one.
#[derive(Serialize)]
pub(crate) struct Replacement {
    pub rule: Rule,
    pub fact: Shown,
    #[serde(rename = "published")]
    pub is_published: bool,
}

#[derive(Serialize)]
pub(crate) struct Bound {
    pub variable: String,
    /// None if any term will do.
    pub term: Option<Shown>,
}

/// A fact of an image or a condition, with the axioms by which it matches its block.
#[derive(Serialize)]
pub(crate) struct Member {
    pub fact: Shown,
    pub derivation: usize,
    pub axioms: Vec<Axiom>,
}

/// Why one fact is hidden.
#[derive(Serialize)]
pub(crate) struct Reason {
    pub fact: Shown,
    /// None under `optimal`.
    pub round: Option<u32>,
    pub derivation: usize,
    #[serde(flatten)]
    pub violation: Violation,
    /// The fact that a head lacks, if one ever held.
    pub support: Option<Shown>,
    /// The step for the hidden fact that took the support away.
    pub cause: Option<usize>,
}

/// Writes one line of JSON, with the version of its form.
pub(crate) fn write_json(
    version: u32,
    content: &impl Serialize,
    out: impl Write,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Versioned<T> {
        version: u32,
        #[serde(flatten)]
        content: T,
    }
    let mut out = BufWriter::new(out);
    serde_json::to_writer(&mut out, &Versioned { version, content })?;
    writeln!(out)?;
    out.flush()
}
