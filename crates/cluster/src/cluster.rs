//! Messages between process 0 and the others.

use std::net::TcpStream;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tacita_diagnostic::{Diagnostic, Result};

use crate::hosts::Hosts;
use crate::link::Link;

/// This process's connections to the others. All processes must make the same calls in the same
/// order.
#[derive(Debug)]
pub struct Cluster {
    pub(crate) process: usize,
    pub(crate) hosts: Hosts,
    /// By process. Process 0 has a link to each other one, and they have one to it.
    pub(crate) links: Vec<Option<Mutex<Link>>>,
    pub(crate) dataflow: Mutex<Vec<Option<TcpStream>>>,
}

impl Cluster {
    /// The number of this process.
    pub fn process(&self) -> usize {
        self.process
    }

    /// The number of processes.
    pub fn size(&self) -> usize {
        self.links.len()
    }

    /// The sockets for the dataflow, by process. They serve one dataflow, so a second call gets
    /// none.
    pub fn take_sockets(&self) -> Vec<Option<TcpStream>> {
        std::mem::take(&mut lock(&self.dataflow))
    }

    /// The error for a process that can no longer be reached.
    pub fn lost(&self, process: usize) -> Diagnostic {
        Diagnostic::environment(format!("lost {}", self.hosts.describe(process)))
            .remedy("see what that process printed, then start all of them again")
    }

    /// Sends a message from process 0 to another, or from another to process 0.
    pub fn send(&self, to: usize, message: &[u8]) -> Result<()> {
        self.link(to)?.send(message).map_err(|_| self.lost(to))
    }

    /// Waits for the next message that [`Self::send`] sent from a process.
    pub fn receive(&self, from: usize) -> Result<Vec<u8>> {
        self.link(from)?.receive().map_err(|_| self.lost(from))
    }

    /// Gives process 0 the message of every process, in order. The others get none.
    pub fn gather(&self, own: Vec<u8>) -> Result<Vec<Vec<u8>>> {
        if self.process > 0 {
            return self.send(0, &own).map(|()| Vec::new());
        }
        std::iter::once(Ok(own)).chain((1..self.size()).map(|from| self.receive(from))).collect()
    }

    /// Gives every process the message of process 0.
    pub fn broadcast(&self, own: Vec<u8>) -> Result<Vec<u8>> {
        if self.process > 0 {
            return self.receive(0);
        }
        (1..self.size()).try_for_each(|to| self.send(to, &own)).map(|()| own)
    }

    /// Gives every process the messages of all, one after the other.
    pub fn share(&self, own: Vec<u8>) -> Result<Vec<u8>> {
        self.broadcast(self.gather(own)?.concat())
    }

    /// Refuses to go on unless all processes have the same digest for each named thing.
    pub fn agree(&self, things: &[(&str, [u8; 32])]) -> Result<()> {
        let all = self.share(things.iter().flat_map(|(_, digest)| *digest).collect())?;
        let processes: Vec<_> = all.as_chunks::<32>().0.chunks(things.len().max(1)).collect();
        for (at, (name, _)) in things.iter().enumerate() {
            if let Some(odd) =
                processes.iter().position(|other| other.get(at) != processes[0].get(at))
            {
                let (odd, first) = (self.hosts.describe(odd), self.hosts.describe(0));
                return Err(Diagnostic::refused(format!("{odd} and {first} differ in {name}"))
                    .remedy("give every process the same files and flags, but for --process"));
            }
        }
        Ok(())
    }

    fn link(&self, process: usize) -> Result<MutexGuard<'_, Link>> {
        self.links.get(process).and_then(Option::as_ref).map(lock).ok_or_else(|| self.lost(process))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
