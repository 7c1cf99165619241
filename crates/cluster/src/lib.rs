//! Shares a job of Tacita between processes.
//!
//! Every process reads all files into the same dictionary, so that terms have the same numbers
//! everywhere, and keeps the facts of its own part. They then run the same code in step, and meet
//! in the methods of [`Processes`].
//!
//! Every pair of processes gets a socket for the dataflow, which timely takes over. Every process
//! also gets a *link* to process 0, for all that is not dataflow: agreeing on the job, and handing
//! over results. timely's own way of connecting retries for ever and trusts anyone, so it is not
//! used.

mod cluster;
mod connect;
mod handshake;
mod hosts;
mod link;
mod merge;
mod processes;
mod relay;

pub use cluster::Cluster;
pub use connect::Membership;
pub use hosts::Hosts;
pub use processes::{Processes, digest};
