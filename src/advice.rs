//! Messages are written for the command line. For the library, methods replace the flags in them.

use tacita_diagnostic::{Diagnostic, Kind};

/// What stands for each flag in a remedy. The first that matches is taken.
const FLAGS: &[(&str, &str)] = &[
    ("--accept-echo all", "`Accept::all`"),
    ("--accept-echo-of", "`Accept::of`"),
    ("--accept-echo", "`Accept::under`"),
    ("--allow-unsupported", "`Loader::allow_unsupported`"),
    ("--asserted-only", "`Loader::asserted_only`"),
    ("--budget", "`CensorOptions::budget`"),
    ("--format", "`Loader::format`"),
    ("--hide-contradictions", "`Loader::hide_contradictions`"),
    ("--key-file FILE", "`Loader::key`"),
    ("--key-file", "`Loader::key`"),
    ("--ignore-axiom", "`Loader::ignore_axiom`"),
    ("--ignore-import", "`Loader::ignore_import`"),
    ("--lenient", "`Loader::lenient`"),
    ("--max-derivations", "`Loader::max_derivations`"),
    ("--max-images", "`Loader::max_images`"),
    ("--max-line-bytes", "`Loader::max_line_bytes`"),
    ("--now", "`Loader::now`"),
    ("--ontology", "`Loader::ontology`"),
    ("--prefer", "`CensorOptions::prefer`"),
    ("--pseudonymise", "`Loader::pseudonymise`"),
    ("--release", "`Loader::release`"),
    ("--semantics mpv or ampv", "`Semantics::Mpv` or `Ampv`"),
    ("--semantics mpv, ampv or optimal", "`Semantics::Mpv`, `Ampv` or `Optimal`"),
    ("--semantics mpv", "`Semantics::Mpv`"),
    ("--semantics optimal or mpv", "`Semantics::Optimal` or `Mpv`"),
    ("--semantics optimal", "`Semantics::Optimal`"),
    ("--skip-invalid", "`Loader::skip_invalid`"),
    ("`tacita query`", "`Instance::query`"),
];

/// How the causes and notes that name a flag start. All others can quote the user's files, and are
/// left as they are.
const REMARKS: [&str; 4] =
    ["read as ", "--allow-unsupported ", "--ignore-axiom ", "--ignore-import "];

pub(crate) fn for_library(diagnostic: &Diagnostic) -> Diagnostic {
    let mut details = diagnostic.details().clone();
    let is_usage = details.kind == Kind::Usage;
    let remarks = std::iter::once(&mut details.message).chain(&mut details.notes);
    let remarks =
        remarks.filter(|text| is_usage || REMARKS.iter().any(|start| text.starts_with(start)));
    for text in remarks.chain(&mut details.remedy) {
        *text = text.replace("pass --", "set --");
        FLAGS.iter().for_each(|(flag, method)| *text = text.replace(flag, method));
    }
    details.further = details.further.iter().map(for_library).collect();
    details.into()
}
