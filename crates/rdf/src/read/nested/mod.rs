//! The syntaxes in which a statement can span lines. Each is read on one thread.
//!
//! Their parsers run leniently and the terms are validated here, so that all syntaxes treat an
//! invalid term alike. A strict JSON-LD parser would drop it in silence.

mod entities;
mod interner;
mod json;
mod json_keywords;
mod json_prefixes;
mod labels;
mod prescan;
mod turtle;
mod xml;

pub(super) use json::read as read_json;
pub(super) use turtle::read as read_turtle;
pub(super) use xml::read as read_xml;
