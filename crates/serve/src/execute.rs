//! Runs one query within the limits.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::HeaderName;
use oxrdfio::{RdfFormat, RdfSerializer};
use tacita_diagnostic::{Diagnostic, Kind, Source};
use tacita_query::{Answers, Failure, Limits, Query, ResultFormat, Store};
use tokio::sync::OwnedSemaphorePermit;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use crate::endpoint::{self, Endpoint};
use crate::negotiate::{Syntax, choose};
use crate::protocol::Asked;
use crate::response::{Refusal, Response, response, set};

/// Stops a query once nobody waits for it: its time is over, or its client has gone.
struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// The body of a response. Its query counts as running until it is sent, which bounds the memory.
struct Buffer {
    bytes: Vec<u8>,
    limits: Limits,
    _permit: OwnedSemaphorePermit,
}

impl Write for Buffer {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + more.len() > self.limits.answer_bytes
            || self.limits.stop.load(Relaxed)
        {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Endpoint {
    pub(crate) async fn execute(&self, asked: Asked) -> Result<Response, Refusal> {
        let _permit = Arc::clone(&self.running).try_acquire_owned().map_err(|_| {
            let cause = format!(
                "the endpoint is at its limit of {} queries at a time",
                self.limits.queries
            );
            Refusal::new(StatusCode::TOO_MANY_REQUESTS, cause)
        })?;
        let store = self.store().ok_or_else(Refusal::unavailable)?;
        let limits = Limits {
            memory_bytes: self.limits.memory_bytes,
            answer_bytes: self.limits.result_bytes,
            derivations: self.limits.derivations,
            engine: self.limits.engine,
            ..Limits::default()
        };
        let _stop = StopOnDrop(Arc::clone(&limits.stop));
        let buffer = Buffer { bytes: Vec::new(), limits, _permit };
        let limits = self.limits;
        let work = spawn_blocking(move || answer(&store, asked, buffer, &limits));
        let outcome = timeout(limits.query_time, work).await;
        // If the updates have failed meanwhile, these answers may be ones to hide.
        self.store().ok_or_else(Refusal::unavailable)?;
        match outcome {
            Ok(Ok(outcome)) => outcome,
            Ok(Err(_)) => Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the query failed")),
            Err(_) => Err(limits.refusal(Failure::Stopped)),
        }
    }
}

fn answer(
    store: &Store,
    asked: Asked,
    mut buffer: Buffer,
    limits: &endpoint::Limits,
) -> Result<Response, Refusal> {
    let query = Query::parse(&Source::new("query", asked.query));
    let query = query.map_err(|cause| limits.refusal(cause.into()))?;
    let (content_type, syntax) = choose(&asked.accept, query.is_construct())?;
    let answers = store.answer(&query, &buffer.limits).map_err(|cause| limits.refusal(cause))?;
    let not_acceptable =
        |cause: &dyn std::fmt::Display| Refusal::new(StatusCode::NOT_ACCEPTABLE, cause);
    if matches!(syntax, Syntax::Results(ResultFormat::Xml) | Syntax::Graph(RdfFormat::RdfXml)) {
        answers.check_xml().map_err(|cause| not_acceptable(&cause))?;
    }
    write(&answers, syntax, &mut buffer).map_err(|error| match error.kind() {
        io::ErrorKind::FileTooLarge => limits.refusal(Failure::Size),
        _ => not_acceptable(&error),
    })?;
    let mut response = response(content_type, Bytes::from_owner(buffer));
    if !answers.warnings.is_empty() {
        let warning = "an axiom could not be applied, so answers may be missing";
        set(&mut response, HeaderName::from_static("tacita-warning"), warning);
    }
    Ok(response)
}

fn write(answers: &Answers, syntax: Syntax, out: &mut Buffer) -> io::Result<()> {
    match syntax {
        Syntax::Results(format) => answers.write(format, out),
        Syntax::Graph(format) => {
            let mut writer = RdfSerializer::from_format(format).for_writer(out);
            answers.triples().into_iter().flatten().try_for_each(|t| writer.serialize_triple(t))?;
            writer.finish().map(drop)
        }
    }
}

impl endpoint::Limits {
    fn refusal(&self, failure: Failure) -> Refusal {
        let status = match &failure {
            Failure::Stopped => StatusCode::GATEWAY_TIMEOUT,
            Failure::Memory | Failure::Size | Failure::Derivations(_) => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
            Failure::Other(cause) if cause.details().kind == Kind::Environment => {
                StatusCode::INTERNAL_SERVER_ERROR
            }
            Failure::Other(_) => StatusCode::BAD_REQUEST,
        };
        let limit = match &failure {
            Failure::Stopped => Some(format!("{} s", self.query_time.as_secs_f64())),
            Failure::Memory => Some(format!("{} bytes", self.memory_bytes)),
            Failure::Size => Some(format!("{} bytes", self.result_bytes)),
            Failure::Derivations(_) | Failure::Other(_) => None,
        };
        let mut cause = Diagnostic::from(failure);
        if let Some(limit) = limit {
            cause = cause.note(format!("the limit of this endpoint is {limit}"));
        }
        Refusal::new(status, cause)
    }
}
