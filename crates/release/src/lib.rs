//! What lies between a censor and a release that its owner would sign.
//!
//! The compiled program decides what a release holds. [`Release`] then searches it for *echoes*:
//! published terms that repeat a hidden fact, though no axiom connects the two. `dump` lays out
//! the data, `secrets` lists what must not be repeated, `search` finds it, `groups` ranks the
//! result, and `review` puts it into words. `cautions` and `traces` have the risks that are no
//! echoes. [`starting_policy`] drafts the rules for a first run.

mod accept;
mod cautions;
mod dump;
mod echo;
mod gravity;
mod groups;
mod links;
mod matcher;
mod old_iris;
mod personal;
mod records;
mod release;
mod remedy;
mod review;
mod search;
mod secrets;
mod standing;
mod starter;
mod traces;
mod words;

pub use accept::Accept;
pub use release::Release;
pub use remedy::SuggestedRule;
pub use review::{Echoes, Remedy};
pub use starter::starting_policy;
