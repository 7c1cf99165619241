//! Both engines against plain Rust, and against each other.
#![allow(clippy::unwrap_used)]

mod by_hand;
mod generator;
mod mismatches;
mod random_programs;
mod support;
