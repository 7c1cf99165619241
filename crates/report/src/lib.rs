//! `censor --report`: one HTML page for whoever signs off a release.
//!
//! The templates escape all text, so nothing from a user's file can be taken for markup. Every list
//! on the page has a limit, so that its size does not depend on the data.

mod html;
mod page;
mod picture;
mod predicates;
mod rules;
mod triggers;

pub use page::write_report;
