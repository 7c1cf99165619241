//! `--report`: one HTML page for whoever signs off a release.
//!
//! The templates escape all text, so nothing from a user's file can be taken for markup. Only what is
//! signed for, the waivers, accepted echoes and files, is listed without a limit.

mod findings;
mod html;
mod page;
mod picture;
mod predicates;
mod rules;
mod sign_off;
mod triggers;

pub use page::{write_release_report, write_report};
pub use sign_off::Output;
