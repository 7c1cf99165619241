//! The language: programs as plain data, and their text form.

mod parse;
mod print;
mod prune;
mod syntax;

pub use syntax::{Atom, Expr, Literal, Program, ProgramError, Relation, RelationKind, Rule, Type};
