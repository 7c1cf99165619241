//! Compiles an ontology and a policy into Datalog.
//!
//! The fixed rules come from the crate `tacita-rules`. This crate adds the tables of the ontology
//! and, for each rule of the policy, the joins of its body and its head.

mod axioms;
mod bodies;
mod builder;
mod censor;
mod closure;
mod constraints;
mod functions;
mod goals;
mod heads;
mod images;
mod matches;
mod overlap;
mod presence;
mod renaming;
mod syntax;
mod tables;

pub use builder::faulty_rules;
pub use censor::compile;
pub use closure::{compile_closure, goes_beyond_ql};
pub use constraints::Clash;
pub use functions::base_functions;
pub use images::{Gate, Images, Implication, Join, Operand, Source, Wanted, add_images};
pub use matches::compile_matches;
pub use presence::Presence;

use tacita_datalog::Program;
use tacita_logic::{FilterId, Term};

/// Which violations are hidden.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Minimality {
    /// Those with no smaller violation of any rule inside them: `mpv`.
    #[default]
    AcrossRules,
    /// Those with no smaller violation of their own rule and binding inside them: `ampv`.
    PerBinding,
}

/// What to compile for.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Which violations are hidden.
    pub minimality: Minimality,
    /// Publish, and judge the policy's heads on, asserted facts only.
    pub asserted_only: bool,
    /// The classes and properties that the data can have. Rules over the others are left out.
    pub presence: &'a Presence,
    /// Evaluates a filter on constants.
    pub passes: &'a dyn Fn(FilterId, Term, Term) -> bool,
}

/// A program, with the meaning of the numbers in it.
///
/// Rules are numbered as in [`tacita_logic::Theory::dependencies`], and copying between equals
/// comes last. The program is not pruned, so that further relations can be marked as outputs.
#[derive(Debug)]
pub struct Compiled {
    /// The program.
    pub program: Program,
    /// What each `@limit` guards.
    pub limits: Vec<Limit>,
    /// The rules whose violations are listed, and so count against [`Limit::Subsets`].
    pub listed: Vec<usize>,
    /// What each number in the relation `clash` stands for. The number after the last is for
    /// a derived equality between a class or property of the policy and another name.
    pub clashes: Vec<Clash>,
}

/// What can grow beyond bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The subsets of all listed images.
    Subsets,
    /// The matches of the rule with this number.
    Images(usize),
    /// The derivations by the axiom with this rule number.
    Derivations(usize),
    /// The matches of the constraint at this position.
    Matches(usize),
    /// The matches of a query over the closure.
    Answers,
}
