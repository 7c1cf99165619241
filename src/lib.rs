//! Publish only the part of a knowledge graph that is safe under inference.
//!
//! A [`Loader`] reads an OWL 2 ontology, a policy and RDF data into an [`Instance`]. Its [`Censor`]
//! holds the facts that can be published: a reader who has them and the ontology cannot infer
//! anything that the policy forbids.
//!
//! ```
//! use tacita::{Input, Loader, Semantics};
//!
//! let instance = Loader::new()
//!     .ontology("data/hospital.ttl")
//!     .policy(Input::text("minors.policy", "
//!         PREFIX : <http://example.org/hospital#>
//!         RULE no-minors HIDE { ?patient a :Minor }"))
//!     .data("data/hospital.nt")
//!     .load()?;
//! let censor = instance.censor(Semantics::Mpv)?;
//! assert!(censor.hidden().count() > 0);
//! assert!(censor.published().all(|triple| !triple.to_string().contains("#Minor>")));
//! # Ok::<(), tacita::Error>(())
//! ```
//!
//! To give out a dump, load it with [`Loader::release`] and call [`Instance::publish`].
//!
//! The default features `cli`, `serve` and `report` bring the command line, its SPARQL endpoint and
//! `Explainer::write_report`. With `default-features = false`, none of them is compiled.

mod advice;
mod answers;
mod censor;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod explain;
mod input;
mod instance;
mod loader;
mod options;
mod query;
mod release;
mod stream;
mod transaction;

pub use answers::{Answers, ResultFormat};
pub use censor::Censor;
pub use error::{Error, ErrorKind, Warning};
pub use explain::Explainer;
pub use input::{Format, Input};
pub use instance::Instance;
pub use loader::Loader;
pub use options::CensorOptions;
pub use oxrdf;
pub use query::Query;
pub use release::Release;
pub use stream::Stream;
pub use tacita_censor::{RuleStats, Semantics, Stats};
pub use tacita_compile::Engine;
pub use tacita_explain::{Explanation, Status, Verification};
pub use tacita_release::Accept;
pub use transaction::{Delta, Transaction};
