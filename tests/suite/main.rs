//! End-to-end tests, through the library and the command line. One binary keeps linking short.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cases;
mod check;
mod exact;
mod random;
mod stream;
mod stream_follow;
mod stream_outside;
mod stream_random;
mod stream_support;
mod support;
