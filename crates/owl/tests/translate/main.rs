//! Tests of the translation, through its public interface.

mod constructs;
mod data;
mod models;
mod real;
mod refusals;
mod run;
mod streams;
