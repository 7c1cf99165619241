//! A read-only SPARQL endpoint.
//!
//! The server has a [`tacita_query::Store`] and nothing else: no hidden fact, no policy and no file
//! name. So no response can depend on them. Updates put a new store in its place, and a query keeps
//! the one that it started with.

mod access;
mod endpoint;
mod execute;
mod follow;
mod negotiate;
mod protocol;
mod response;
mod routes;
mod server;

pub use access::Access;
pub use endpoint::{Endpoint, Limits};
pub use follow::Follower;
