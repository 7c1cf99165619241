//! A running `tacita serve`, and a client that shows every byte of a response.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::Stdio;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::stream_support::Running;
use crate::support::command;

pub struct Server {
    pub process: Running,
    /// The host and the port.
    pub address: String,
}

#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    /// All but the date.
    pub headers: Vec<String>,
    pub body: String,
}

pub fn encode(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

impl Server {
    /// Starts on a free port, and waits until it listens.
    pub fn start(folder: &Path, arguments: &str) -> Self {
        let mut command = command(folder);
        command
            .args(["serve", "--bind", "127.0.0.1:0", "--workers", "1"])
            .args(arguments.split_whitespace());
        let mut process = Running(command.stderr(Stdio::piped()).spawn().unwrap());
        let mut lines = BufReader::new(process.0.stderr.as_mut().unwrap()).lines();
        let mut said = String::new();
        let address = loop {
            let line =
                lines.next().unwrap_or_else(|| panic!("it does not listen: {said}")).unwrap();
            match line.strip_prefix("listening on http://") {
                Some(rest) => break rest.split('/').next().unwrap().to_owned(),
                None => said += &line,
            }
        };
        Self { process, address }
    }

    /// Sends a request without waiting. `line` is a method and a target.
    pub fn send(&self, line: &str, headers: &[&str], body: &str) -> TcpStream {
        let mut head =
            format!("{line} HTTP/1.1\r\nConnection: close\r\nContent-Length: {}\r\n", body.len());
        if !headers.iter().any(|header| header.starts_with("Host:")) {
            head += &format!("Host: {}\r\n", self.address);
        }
        head.extend(headers.iter().flat_map(|header| [header, "\r\n"]));
        let mut socket = TcpStream::connect(&self.address).unwrap();
        socket.write_all(format!("{head}\r\n{body}").as_bytes()).unwrap();
        socket
    }

    pub fn request(&self, line: &str, headers: &[&str], body: &str) -> Reply {
        let mut text = String::new();
        self.send(line, headers, body).read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let headers =
            head.lines().skip(1).filter(|line| !line.starts_with("date:")).map(str::to_owned);
        Reply {
            status: head[9..12].parse().unwrap(),
            headers: headers.collect(),
            body: body.to_owned(),
        }
    }

    /// Asks for the answers as `tacita query` writes them by default.
    pub fn ask(&self, query: &str) -> Reply {
        let accept = "Accept: text/tab-separated-values, application/n-triples";
        self.request(&format!("GET /sparql?query={}", encode(query)), &[accept], "")
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }
}
