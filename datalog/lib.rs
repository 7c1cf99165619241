//! The fixed Datalog rules of Tacita. The compiler joins them with the rules of a policy.
//!
//! `README.md` beside them explains the files, their dialect and their templates.

/// A file of rules.
#[derive(Clone, Copy, Debug)]
pub struct File {
    /// Its name, for messages and headings.
    pub name: &'static str,
    /// Its text.
    pub text: &'static str,
}

macro_rules! embed {
    ($($name:literal),* $(,)?) => { &[$(File { name: $name, text: include_str!($name) }),*] };
}

/// All files, in the order in which a program is printed.
pub const FILES: &[File] = embed![
    "algorithm3.dl",
    "ampv.dl",
    "base.dl",
    "closure.dl",
    "goals.dl",
    "wildcards.dl",
    "publish.dl",
    "whole-closure.dl",
    "asserted-only.dl",
    "release.dl",
    "public-facts.dl",
    "cut-off.dl",
    "replacements.dl",
    "universal.dl",
    "equality.dl",
    "singletons.dl",
    "axioms.dl",
    "broadest-witnesses.dl",
    "search.dl",
];
