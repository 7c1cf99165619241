//! End-to-end tests, through the library and the command line. One binary keeps linking short.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod archive;
mod bad_input;
mod benchmark;
mod browser;
mod cases;
mod check;
mod docs;
mod exact;
mod exact_hardness;
mod exact_queries;
mod explain;
mod explain_audit;
mod explain_random;
mod inputs;
mod limits;
mod outputs;
mod outside_reasoner;
mod query_random;
mod random;
mod report;
mod resaving;
mod schema_in_data;
mod stream;
mod stream_follow;
mod stream_outside;
mod stream_random;
mod stream_support;
mod support;
mod universities;
mod verify;
mod workbench;
