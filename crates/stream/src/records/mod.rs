//! What `stream` writes as it goes: the deltas, the log and the checkpoint.
//!
//! A run is deterministic, so one that resumes replays the updates from their start. Its deltas
//! are compared with those in the file until it has caught up, and only then appended.

mod checkpoint;
mod deltas;
mod files;
mod fingerprint;
mod log;
mod reopen;

pub use checkpoint::Checkpoint;
pub use files::Records;
