//! Loads an ontology, a policy and data, and runs compiled jobs on them.
//!
//! A [`Loader`] reads the files into an [`Instance`]. Every job starts there: it compiles a program
//! with [`Instance::compile`] and runs it with [`Instance::run`], which turns contradictions and
//! limits into messages in the user's terms.

mod agreement;
mod check;
mod clock;
mod contradiction;
mod evaluator;
mod ill_typed;
mod instance;
mod limits;
mod listing;
mod loader;
mod replacements;
mod run;
mod settings;
mod terms;

pub use clock::{Lifetime, Now};
pub use evaluator::Evaluator;
pub use ill_typed::ILL_TYPED;
pub use instance::{Instance, unsafe_ontology};
pub use listing::ListedAxiom;
pub use loader::Loader;
pub use settings::Settings;
pub use terms::Terms;
