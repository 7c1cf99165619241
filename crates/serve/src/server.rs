//! Accepts connections, and serves each within its time.

use std::convert::Infallible;
use std::net::TcpListener;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use crate::endpoint::Endpoint;
use crate::protocol::SEND_TIME;

/// Further connections wait until one closes.
const MAX_CONNECTIONS: usize = 512;
/// How long a connection takes new requests, and how long a client may take to read a response.
const CONNECTION_TIME: Duration = Duration::from_secs(60);
/// The pause after a connection could not be accepted, as when file descriptors run out.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// How far the threads of queries give way to others.
#[cfg(target_os = "linux")]
const QUERY_NICENESS: i32 = 10;

impl Endpoint {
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
