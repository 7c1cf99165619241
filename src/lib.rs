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

mod censor;
mod check;
#[doc(hidden)]
pub mod cli;
mod cluster;
mod error;
mod exact;
mod explain;
mod ill_typed;
mod input;
mod instance;
mod loader;
mod query;
mod report;
mod run;
mod serve;
mod stream;
mod terms;
mod verify;

pub use censor::{Censor, CensorOptions, RuleStats, Semantics, Stats};
pub use error::{Error, ErrorKind, Warning};
pub use explain::{Explainer, Explanation, Status};
pub use input::{Format, Input};
pub use instance::Instance;
pub use loader::Loader;
pub use oxrdf;
pub use query::{Answers, Query, ResultFormat};
pub use stream::{Delta, Stream, Transaction};
pub use verify::Verification;
