//! Hands the sockets to other processes over to timely, in a way that survives losing one.
//!
//! timely panics when a socket fails. Here a failure ends the run with [`Halt::Lost`], and the
//! thread that met it sleeps for good. A cluster run is therefore meant to end with its process.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;

use timely::communication::allocator::ProcessBuilder;
use timely::communication::allocator::zero_copy::initialize::initialize_networking_from_sockets;
use timely::communication::allocator::zero_copy::stream::Stream;
use timely::communication::{AllocatorBuilder, Hooks};

use super::control::Control;
use super::setup::{Halt, Peers};

/// The channels of each worker of this process.
pub(super) fn channels(peers: Peers, control: &Arc<Control>) -> io::Result<Vec<AllocatorBuilder>> {
    let (hooks, workers) = (Hooks::default(), control.workers);
    let local = ProcessBuilder::new_typed_vector(workers, hooks.refill.clone(), None);
    let watch = |(peer, socket): (usize, Option<TcpStream>)| {
        socket.map(|socket| Watched { socket, peer, control: Arc::clone(control) })
    };
    let sockets = peers.sockets.into_iter().enumerate().map(watch).collect();
    let (builders, threads) =
        initialize_networking_from_sockets(local, sockets, peers.process, workers, hooks)?;
    // Dropping the guard would wait for threads that never end.
    std::mem::forget(threads);
    Ok(builders.into_iter().map(AllocatorBuilder::Tcp).collect())
}

struct Watched {
    socket: TcpStream,
    peer: usize,
    control: Arc<Control>,
}

impl Watched {
    fn persist(&mut self, mut transfer: impl FnMut(&mut TcpStream) -> io::Result<usize>) -> usize {
        loop {
            match transfer(&mut self.socket) {
                Ok(bytes @ 1..) => return bytes,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        self.control.end(Halt::Lost(self.peer));
        loop {
            std::thread::park();
        }
    }
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(self.persist(|socket| socket.read(buffer)))
    }
}

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(if bytes.is_empty() { 0 } else { self.persist(|socket| socket.write(bytes)) })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for Watched {
    fn try_clone(&self) -> io::Result<Self> {
        Ok(Self {
            socket: self.socket.try_clone()?,
            peer: self.peer,
            control: Arc::clone(&self.control),
        })
    }

    fn set_nonblocking(&self, is_nonblocking: bool) -> io::Result<()> {
        self.socket.set_nonblocking(is_nonblocking)
    }

    /// A socket stays open until its process ends, so that a closed one always means just that.
    fn shutdown(&self, _: Shutdown) -> io::Result<()> {
        Ok(())
    }
}
