//! Loads an ontology, a policy and data, and runs compiled jobs on them.
//!
//! A [`Loader`] reads the files into an [`Instance`]. Every job starts there: it compiles a program
//! with [`Instance::compile`] and runs it with [`Instance::run`], which turns contradictions and
//! limits into messages in the user's terms.

mod agreement;
mod check;
mod clock;
mod contradiction;
mod equivalences;
mod evaluator;
mod form;
mod ill_typed;
mod instance;
mod limits;
mod listing;
mod loader;
mod pseudonyms;
mod refusals;
mod release;
mod replacements;
mod run;
mod settings;
mod terms;
mod waiver;

pub use clock::{Lifetime, Now};
pub use evaluator::Evaluator;
pub use form::Form;
pub use ill_typed::ILL_TYPED;
pub use instance::{Instance, unsafe_ontology};
pub use listing::ListedAxiom;
pub use loader::Loader;
pub use pseudonyms::{Key, Pseudonyms};
pub use refusals::{AxiomLine, Ignored};
pub use settings::Settings;
pub use terms::Terms;
pub use waiver::Waiver;
