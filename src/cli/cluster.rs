//! The arguments that spread a command over several processes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use tacita_cluster::{Hosts, Membership, Processes};
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_rdf::read_text;

use super::terminal;

const SHORTEST_SECRET: usize = 16;

#[derive(Args, Debug)]
#[command(next_help_heading = "Cluster")]
pub struct ClusterArguments {
    /// Share the job between processes: a file with one host:port for each, on a private network
    #[arg(long, value_name = "FILE", requires_all = ["process", "secret_file"])]
    hosts: Option<PathBuf>,
    /// The line of this process in --hosts, from 0; process 0 writes the output
    #[arg(long, value_name = "N", requires = "hosts")]
    process: Option<usize>,
    /// A text of 16 or more characters that all processes share
    #[arg(long, value_name = "FILE", requires = "hosts")]
    secret_file: Option<PathBuf>,
    /// How long to wait for the other processes
    #[arg(long, value_name = "SECONDS", default_value_t = 60, requires = "hosts")]
    connect_timeout: u32,
}

impl ClusterArguments {
    /// Whether the job is shared.
    pub fn is_on(&self) -> bool {
        self.hosts.is_some()
    }

    /// Whether this process writes the outputs.
    pub fn writes(&self) -> bool {
        self.process.is_none_or(|process| process == 0)
    }

    /// The files that no output may overwrite.
    pub fn files(&self) -> Vec<&Path> {
        self.hosts.iter().chain(&self.secret_file).map(PathBuf::as_path).collect()
    }

    /// Connects to the other processes, if there are any.
    pub fn connect(&self) -> Result<Processes> {
        let (Some(hosts), Some(process), Some(secret)) =
            (&self.hosts, self.process, &self.secret_file)
        else {
            return Ok(Processes::default());
        };
        let (hosts, source) = (Hosts::parse(&*read_text(hosts)?)?, read_text(secret)?);
        let secret = source.text.trim();
        if secret.len() < SHORTEST_SECRET {
            return Err(Diagnostic::refused(format!(
                "the secret is shorter than {SHORTEST_SECRET} characters"
            ))
            .at(Place::File(source.name.as_str().into()))
            .remedy("make one with: head -c 32 /dev/urandom | base64"));
        }
        let _bar = terminal::progress("waiting for the other processes", None);
        let timeout = Duration::from_secs(self.connect_timeout.into());
        Membership { hosts, process, secret: secret.into(), timeout }.connect().map(Processes::from)
    }
}
