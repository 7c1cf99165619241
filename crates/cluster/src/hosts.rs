//! The file that lists the processes.

use std::sync::Arc;

use tacita_diagnostic::{Diagnostic, Place, Result, Source};

/// Every pair of processes has a socket and two threads.
const MAX_PROCESSES: usize = 256;

/// The `host:port` of each process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hosts(pub(crate) Vec<String>);

impl Hosts {
    /// Reads one `host:port` a line. Blank lines and `#` comments are passed over.
    pub fn parse(source: &Source) -> Result<Self> {
        let name: Arc<str> = source.name.as_str().into();
        let mut hosts: Vec<String> = Vec::new();
        for (line, text) in (1..).zip(source.text.lines()) {
            let address = text.split('#').next().unwrap_or_default().trim();
            let is_host = |host: &str| !host.is_empty() && !host.contains(char::is_whitespace);
            let is_port = |port: &str| port.parse::<u16>().is_ok_and(|port| port > 0);
            let fault = match address.rsplit_once(':') {
                _ if address.is_empty() => continue,
                _ if hosts.iter().any(|other| other == address) => "is listed twice".to_owned(),
                _ if hosts.len() == MAX_PROCESSES => {
                    format!("is past the limit of {MAX_PROCESSES} processes")
                }
                Some((host, port)) if is_host(host) && is_port(port) => {
                    hosts.push(address.to_owned());
                    continue;
                }
                _ => "is no host and port".to_owned(),
            };
            return Err(Diagnostic::refused(format!("`{address}` {fault}"))
                .at(Place::Line(name, line))
                .remedy("write one host:port for each process, such as 127.0.0.1:7001"));
        }
        Ok(Self(hosts))
    }

    pub(crate) fn describe(&self, process: usize) -> String {
        match self.0.get(process) {
            Some(address) => format!("process {process} ({address})"),
            None => format!("process {process}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_addresses_and_names_a_bad_line() {
        let parse = |text: &str| Hosts::parse(&Source::new("hosts", text));
        let hosts = parse("# first\n localhost:1 \n\n[::1]:2 # second").unwrap();
        assert_eq!(hosts.0, ["localhost:1", "[::1]:2"]);
        for bad in ["localhost", "localhost:0", ":2", "local host:2", "localhost:1"] {
            let error = parse(&format!("localhost:1\n{bad}")).unwrap_err().to_string();
            assert!(error.contains("hosts:2"), "{error}");
        }
    }
}
