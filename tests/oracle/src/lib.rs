//! A brute-force model of Tacita, and random instances to test it on.
//!
//! The model decides entailment by the chase and never rewrites a query, so it shares neither code
//! nor method with the product. The two meet only through text: an [`Instance`] writes the files
//! that the product reads, and an [`Outcome`] the bytes that it must write.
//!
//! ```
//! use tacita_oracle::{Features, Instance, Model, Options, ntriples};
//!
//! let instance = Instance::random(7, Features::QL);
//! let files = [instance.ontology_turtle(), instance.policy_text(), instance.data_ntriples()];
//! let model = Model::new(&instance);
//! let outcome = model.censor(Options::default()).unwrap();
//! let expected_output = ntriples(&outcome.published);
//! assert!(model.satisfies(&outcome.published), "{instance}");
//! ```

mod features;
mod instance;
mod model;
mod random;
mod reasoner;

pub use features::{Features, Size};
pub use instance::Instance;
pub use instance::argument::{Argument, Variable};
pub use instance::atom::{Atom, Fact, Facts, ntriples, parse_ntriples};
pub use instance::axiom::{Axiom, Class, Role};
pub use instance::filter::{Comparison, Facet, Filter};
pub use instance::path::{Link, Path, Repetition};
pub use instance::pattern::Pattern;
pub use instance::query::{Answers, Query};
pub use instance::replacement::{Expression, Replacement};
pub use instance::rule::{Binding, Rule};
pub use instance::term::{DIFFERENT_FROM, NAMESPACE, Name, SAME_AS, Spelling, TYPE, Term};
pub use instance::transaction::{Change, Transaction};
pub use instance::values::Values;
pub use model::censor::{Options, Outcome, Refusal};
pub use model::expansion::Expansion;
pub use model::release::Release;
pub use model::release::findings::Finding;
pub use model::release::verdict::Verdict;
pub use model::{Model, Violation};
