//! The engine that defines what a program means.
//!
//! Each relation is a differential collection, kept `distinct`. A rule is the `join` of its atoms,
//! less an `antijoin` for each negated one. Recursion and rounds are loops through a `Variable`.
//! It ignores `.within`, and the difference between `.view` and `.stored`. Start with `program`.

mod bindings;
mod builtins;
mod program;
mod relations;
mod rules;

pub(crate) use program::{render_batch, render_live};
