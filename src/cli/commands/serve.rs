//! `tacita serve`.

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use clap::{Args, value_parser};
use tacita_censor::{Censor, Options, Semantics};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_instance::Settings;
use tacita_serve::{Access, Endpoint, Follower, Limits};
use tacita_stream::{Stream, Updates};

use crate::cli::exit::Exit;
use crate::cli::inputs::{Inputs, SemanticsName};
use crate::cli::release::ReleaseArguments;
use crate::cli::signals::stop_on_signals;
use crate::cli::terminal;

/// How often an idle server looks whether it should stop.
const SIGNAL_CHECK: Duration = Duration::from_millis(50);

const EXAMPLES: &str = "\
Examples:
  tacita serve dump.nt --ontology schema.ttl --policy rules.policy
  tacita serve dump.nt --policy rules.policy --updates changes.rdfp \\
      --bind 0.0.0.0:7878 --allow-host data.example.org";

/// Answer SPARQL over HTTP, from the published facts only
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Where to listen; port 0 takes any free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7878", value_parser = address)]
    bind: SocketAddr,
    /// Which facts of a violation are hidden: mpv, ampv, or without --updates optimal
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    semantics: SemanticsName,
    /// Follow the transactions in a file, a named pipe, or `-` for standard input
    #[arg(long, value_name = "FILE")]
    updates: Option<PathBuf>,
    /// Go on after a rejected transaction
    #[arg(long, requires = "updates")]
    skip_rejected: bool,
    /// Also answer under this host name, or `*`; can be repeated [default: localhost and addresses]
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Let pages of this origin, or `*`, send queries; can be repeated
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<String>,

    /// The longest query string or body of a request
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = tacita_query::MAX_QUERY_BYTES)]
    max_request_bytes: usize,
    /// The time after which a query is stopped
    #[arg(long, value_name = "SECONDS", help_heading = "Limits", default_value = "30", value_parser = seconds)]
    max_query_seconds: Duration,
    /// The most that one query may hold while it runs, by an estimate
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 512 << 20)]
    max_query_memory_bytes: usize,
    /// The longest body of a response
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 64 << 20)]
    max_result_bytes: usize,
    /// The most queries at a time
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 32, value_parser = value_parser!(u16).range(1..=512))]
    max_queries: u16,
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    release: ReleaseArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Exit> {
        self.inputs.require_data()?;
        self.inputs.require_policy()?;
        let semantics = Semantics::from(self.semantics);
        if matches!(semantics, Semantics::Iga | Semantics::Ga) {
            let cause = format!("the semantics `{semantics}` has no censor to serve");
            return Err(Diagnostic::usage(cause).remedy("use --semantics mpv, ampv or optimal"));
        }
        let mut loader = self.release.loader(&self.inputs);
        if self.updates.is_some() {
            loader.lifetime = tacita_instance::Lifetime::Following;
        }
        let open = |path: &PathBuf| -> Result<_> {
            Stream::check_semantics(semantics)?;
            self.inputs.check_outputs(&[path], &[])?;
            Ok((Updates::open(path, true, &loader.reading)?, path.clone()))
        };
        let updates = self.updates.as_ref().map(open).transpose()?;
        // An address that is taken should not wait for the data to be read.
        let listener = TcpListener::bind(self.bind).map_err(|error| self.cannot_listen(&error))?;
        let endpoint = self.endpoint(loader.settings);

        let instance = crate::cli::inputs::load(&loader)?;
        let bar = terminal::progress("censoring", None);
        let mut follower = match updates {
            Some((updates, path)) => {
                let backlog = path.metadata().map_or(0, |file| file.len());
                Some(Follower::new(instance, semantics, updates, backlog, self.skip_rejected)?)
            }
            None => {
                let censor = Censor::new(&instance, &Options::new(semantics))?;
                bar.suspend(|| censor.warnings().iter().for_each(terminal::say));
                endpoint.publish(Some(censor.store()?));
                // From here on, the process has no use for the hidden facts.
                drop(censor);
                drop(instance);
                None
            }
        };
        drop(bar);

        let stop = stop_on_signals()?;
        let mut outcome = follow(&mut follower, &endpoint, &stop, Follower::is_behind);
        let address = listener.local_addr().map_err(|error| self.cannot_listen(&error))?;
        endpoint.start(listener).map_err(|error| self.cannot_listen(&error))?;
        terminal::say(format_args!("listening on http://{address}/ (the endpoint is /sparql)"));
        outcome = outcome.and(follow(&mut follower, &endpoint, &stop, |_| true));
        while !stop.load(Relaxed) {
            std::thread::sleep(SIGNAL_CHECK);
        }
        // Freeing the indexes of a large dataflow one by one would only delay the exit.
        std::mem::forget(follower);
        outcome.map(|()| Exit::Done)
    }

    fn endpoint(&self, settings: Settings) -> std::sync::Arc<Endpoint> {
        let limits = Limits {
            request_bytes: self.max_request_bytes,
            query_time: self.max_query_seconds,
            result_bytes: self.max_result_bytes,
            memory_bytes: self.max_query_memory_bytes,
            derivations: settings.max_derivations,
            engine: settings.engine,
            queries: self.max_queries.into(),
        };
        Endpoint::new(
            limits,
            Access { hosts: self.allow_host.clone(), origins: self.allow_origin.clone() },
        )
    }

    fn cannot_listen(&self, error: &std::io::Error) -> Diagnostic {
        Diagnostic::environment(format!("cannot listen on {}: {error}", self.bind))
            .remedy("choose another address with --bind")
    }
}

/// Applies updates while a test holds. The follower is dropped once they have failed.
fn follow(
    slot: &mut Option<Follower>,
    endpoint: &Endpoint,
    stop: &AtomicBool,
    goes_on: impl Fn(&Follower) -> bool,
) -> Result<()> {
    while let Some(follower) = slot.as_mut().filter(|f| goes_on(f) && !stop.load(Relaxed)) {
        let applied = follower.step(endpoint);
        follower.take_warnings().iter().for_each(terminal::say);
        if let Err(cause) = &applied {
            terminal::say(cause.clone().note("the endpoint answers 503 from now on"));
            follower.stream.warning_totals().for_each(terminal::say);
            *slot = None;
        }
        applied?;
    }
    Ok(())
}

/// Reads an address without a lookup, which would open a connection.
fn address(text: &str) -> std::result::Result<SocketAddr, &'static str> {
    let text =
        text.strip_prefix("localhost:").map_or(text.to_owned(), |port| format!("127.0.0.1:{port}"));
    text.parse().map_err(|_| "write an IP address and a port, such as 127.0.0.1:7878 or [::1]:7878")
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("write a number of seconds above 0")
}
