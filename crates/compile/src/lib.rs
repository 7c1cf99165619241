//! Compiles an ontology and a policy into Datalog, and is the typed boundary around that program.
//!
//! The fixed rules come from the crate `tacita-rules`. This crate adds the tables of the ontology
//! and, for each rule of the policy, the joins of its body, its condition and its head. Each function of [`jobs`]
//! gives a program together with the way to read its outputs, so no other crate knows the name of a
//! relation, or edits a program.

mod axioms;
mod bodies;
mod breach;
mod builder;
mod closure;
mod compiled;
mod conjunct;
mod constraints;
mod filters;
mod goals;
mod guards;
mod heads;
mod host;
mod images;
mod job;
pub mod jobs;
mod listing;
mod overlap;
mod paths;
mod presence;
mod public_facts;
mod renaming;
mod replacements;
mod rules;
mod source;
mod syntax;
mod tables;
mod templates;
mod wildcards;

pub use breach::{Breach, BreachKind};
pub use compiled::{Clash, Compiled, Contradiction, Limit};
pub use host::{Expressions, Host, Stop};
pub use images::{Gate, GateInput, Images, Implication, Join, Operand, Wanted};
pub use job::Job;
pub use listing::Legend;
pub use presence::Presence;
pub use source::{Minimality, ReleaseSource, Source};
pub use tacita_engine::{Engine, Peers, Share};
