//! A read-only SPARQL endpoint.
//!
//! The server has a [`Store`] and nothing else: no hidden fact, no policy and no file name. So no
//! response can depend on them. Updates put a new store in its place, and a query keeps the one
//! that it started with.

mod access;
mod execute;
mod follow;
mod negotiate;
mod protocol;
mod routes;

use std::convert::Infallible;
use std::net::TcpListener;
use std::pin::pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{io, thread};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tacita_query::Store;
use tokio::net::TcpStream;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

pub(crate) use access::Access;
pub(crate) use follow::Follower;

/// Further connections wait until one closes.
const MAX_CONNECTIONS: usize = 512;
/// How long a client may take to send the head of a request, and again its body.
const SEND_TIME: Duration = Duration::from_secs(10);
/// How long a connection takes new requests, and how long a client may take to read a response.
const CONNECTION_TIME: Duration = Duration::from_secs(60);
/// The pause after a connection could not be accepted, as when file descriptors run out.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// How far the threads of queries give way to others.
#[cfg(target_os = "linux")]
const QUERY_NICENESS: i32 = 10;

/// What a request may use.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub request_bytes: usize,
    pub query_time: Duration,
    pub result_bytes: usize,
    pub memory_bytes: usize,
    pub derivations: Option<u64>,
    pub queries: usize,
}

/// What all requests share.
pub(crate) struct Endpoint {
    /// Nothing while the facts are not known to be current.
    store: Mutex<Option<Arc<Store>>>,
    limits: Limits,
    access: Access,
    running: Arc<Semaphore>,
}

impl Endpoint {
    /// An endpoint that has no facts yet.
    pub fn new(limits: Limits, access: Access) -> Arc<Self> {
        let running = Arc::new(Semaphore::new(limits.queries));
        Arc::new(Self { store: Mutex::default(), limits, access, running })
    }

    /// Sets the facts that queries see from now on. With none, they are turned away.
    pub fn publish(&self, store: Option<Arc<Store>>) {
        let mut current = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        let old = std::mem::replace(&mut *current, store);
        // Freeing a large store should not keep queries waiting.
        drop(current);
        drop(old);
    }

    /// Answers requests on a thread of its own, until the process ends.
    pub fn start(self: &Arc<Self>, listener: TcpListener) -> io::Result<()> {
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        // With the cores full of queries, updates should still get their turn. Only Linux has a
        // priority for each thread.
        #[cfg(target_os = "linux")]
        runtime.on_thread_start(|| _ = rustix::process::nice(QUERY_NICENESS));
        let runtime = runtime.enable_all().max_blocking_threads(self.limits.queries).build()?;
        listener.set_nonblocking(true)?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
        let accepting = Arc::clone(self).accept(listener);
        thread::Builder::new().spawn(move || runtime.block_on(accepting)).map(drop)
    }

    fn store(&self) -> Option<Arc<Store>> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    async fn accept(self: Arc<Self>, listener: tokio::net::TcpListener) {
        let connections = Arc::new(Semaphore::new(MAX_CONNECTIONS));
        while let Ok(permit) = Arc::clone(&connections).acquire_owned().await {
            let Ok((socket, _)) = listener.accept().await else {
                sleep(ACCEPT_PAUSE).await;
                continue;
            };
            let endpoint = Arc::clone(&self);
            tokio::spawn(async move {
                endpoint.converse(socket).await;
                drop(permit);
            });
        }
    }

    /// Serves one connection. What goes wrong with it concerns its client only.
    async fn converse(&self, socket: TcpStream) {
        socket.set_nodelay(true).ok();
        let service =
            service_fn(|request| async { Ok::<_, Infallible>(self.respond(request).await) });
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(SEND_TIME);
        let mut connection = pin!(http.serve_connection(TokioIo::new(socket), service));
        if timeout(CONNECTION_TIME, connection.as_mut()).await.is_err() {
            connection.as_mut().graceful_shutdown();
            let last_request =
                self.limits.query_time.saturating_add(2 * SEND_TIME + CONNECTION_TIME);
            timeout(last_request, connection).await.ok();
        }
    }
}
