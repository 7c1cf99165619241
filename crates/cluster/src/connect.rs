//! Opens all sockets of a process, or gives up in time.

use std::io;
use std::net::{TcpListener, TcpStream, ToSocketAddrs};
use std::sync::Mutex;
use std::thread::sleep;
use std::time::{Duration, Instant};

use socket2::{SockRef, TcpKeepalive};
use tacita_diagnostic::{Diagnostic, Result};

use crate::handshake::{Failure, Hello, shake};
use crate::link::Link;
use crate::{Cluster, Hosts};

const RETRY: Duration = Duration::from_millis(20);
/// How long a caller that says nothing can hold up the others.
const GREETING: Duration = Duration::from_secs(2);
/// A machine that vanishes closes no socket. The kernel probes a quiet one this often.
const KEEPALIVE: Duration = Duration::from_secs(5);

/// Who this process is, and what it has to prove.
pub struct Membership {
    /// All processes.
    pub hosts: Hosts,
    /// The number of this one.
    pub process: usize,
    /// What all of them know.
    pub secret: Vec<u8>,
    /// How long to wait for the others.
    pub timeout: Duration,
}

/// Sockets by kind (the dataflow's, then the links) and by process.
type Sockets = [Vec<Option<TcpStream>>; 2];

impl Membership {
    /// Calls the processes with lower numbers, and waits for those with higher ones.
    pub fn connect(self) -> Result<Cluster> {
        let size = self.hosts.0.len();
        let Some(address) = self.hosts.0.get(self.process) else {
            return Err(Diagnostic::usage(format!(
                "there is no process {} among {size} hosts",
                self.process
            ))
            .remedy("number the processes from 0, in the order of the hosts file"));
        };
        let listener = TcpListener::bind(address).and_then(|l| l.set_nonblocking(true).map(|()| l));
        let listener = listener.map_err(|error| {
            Diagnostic::environment(format!("cannot listen on {address}: {error}"))
                .remedy("check that --process names this machine's line, and that the port is free")
        })?;
        let deadline = Instant::now() + self.timeout;
        let mut sockets: Sockets = [(); 2].map(|()| (0..size).map(|_| None).collect());
        for (peer, is_link) in self.wanted().filter(|(peer, _)| *peer < self.process) {
            sockets[usize::from(is_link)][peer] = Some(self.call(peer, is_link, deadline)?);
        }
        while let Some((peer, _)) =
            self.wanted().find(|&(p, is_link)| sockets[usize::from(is_link)][p].is_none())
        {
            match listener.accept() {
                _ if Instant::now() > deadline => return Err(self.missing(peer)),
                Ok((socket, _)) => self.answer(socket, &mut sockets)?,
                Err(_) => sleep(RETRY),
            }
        }
        let [dataflow, links] = sockets;
        let links = links.into_iter().map(|link| link.map(Link::new).map(Mutex::new)).collect();
        Ok(Cluster {
            process: self.process,
            hosts: self.hosts,
            links,
            dataflow: Mutex::new(dataflow),
        })
    }

    /// The peer of each socket that this process needs, and whether it is a link.
    fn wanted(&self) -> impl Iterator<Item = (usize, bool)> {
        let peers = (0..self.hosts.0.len()).filter(|peer| *peer != self.process);
        let both = peers.flat_map(|peer| [(peer, false), (peer, true)]);
        both.filter(|&(peer, is_link)| !is_link || peer == 0 || self.process == 0)
    }

    fn call(&self, peer: usize, is_link: bool, deadline: Instant) -> Result<TcpStream> {
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            let mut addresses = self.hosts.0[peer].to_socket_addrs().into_iter().flatten();
            let socket =
                addresses.find_map(|to| TcpStream::connect_timeout(&to, left.min(GREETING)).ok());
            match socket.ok_or(Failure::NoPeer).and_then(|s| self.greet(s, is_link, true, left)) {
                Ok((socket, hello)) if usize::from(hello.process) == peer => return Ok(socket),
                Ok(_) => return Err(differs(&self.hosts.describe(peer), "the list of hosts")),
                Err(Failure::Differs(what)) => {
                    return Err(differs(&self.hosts.describe(peer), what));
                }
                Err(Failure::NoPeer) => sleep(RETRY),
            }
        }
        Err(self.missing(peer))
    }

    fn answer(&self, socket: TcpStream, sockets: &mut Sockets) -> Result<()> {
        let caller = socket
            .peer_addr()
            .map_or("a process".to_owned(), |a| format!("a process on {}", a.ip()));
        let (socket, hello) = match self.greet(socket, false, false, GREETING) {
            Ok(greeted) => greeted,
            Err(Failure::NoPeer) => return Ok(()),
            Err(Failure::Differs(what)) => return Err(differs(&caller, what)),
        };
        let peer = usize::from(hello.process);
        match sockets[usize::from(hello.is_link)].get_mut(peer) {
            Some(free @ None) if peer > self.process => *free = Some(socket),
            _ => {
                return Err(Diagnostic::refused(format!("two processes have the number {peer}"))
                    .remedy("give each its own --process"));
            }
        }
        Ok(())
    }

    fn greet(
        &self,
        mut socket: TcpStream,
        is_link: bool,
        is_caller: bool,
        patience: Duration,
    ) -> std::result::Result<(TcpStream, Hello), Failure> {
        tune(&socket)?;
        socket.set_read_timeout(Some(patience))?;
        let own = Hello { process: self.process as u16, size: self.hosts.0.len() as u16, is_link };
        let other = shake(&mut socket, own, &self.secret, is_caller)?;
        socket.set_read_timeout(None)?;
        Ok((socket, other))
    }

    fn missing(&self, peer: usize) -> Diagnostic {
        let (peer, seconds) = (self.hosts.describe(peer), self.timeout.as_secs());
        Diagnostic::environment(format!("{peer} did not connect within {seconds} s"))
            .remedy("start every process of the hosts file, or raise --connect-timeout")
    }
}

fn tune(socket: &TcpStream) -> io::Result<()> {
    socket.set_nonblocking(false)?;
    socket.set_nodelay(true)?;
    SockRef::from(socket)
        .set_tcp_keepalive(&TcpKeepalive::new().with_time(KEEPALIVE).with_interval(KEEPALIVE))
}

fn differs(peer: &str, what: &str) -> Diagnostic {
    Diagnostic::refused(format!("{peer} differs from this process in {what}"))
        .remedy("give every process the same program, hosts file and secret file")
}
