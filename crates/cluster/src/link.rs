//! Whole messages over a socket.

use std::io::{self, BufReader, Read, Write};
use std::net::TcpStream;

#[derive(Debug)]
pub struct Link(BufReader<TcpStream>);

impl Link {
    pub fn new(socket: TcpStream) -> Self {
        Self(BufReader::new(socket))
    }

    pub fn send(&mut self, message: &[u8]) -> io::Result<()> {
        let length = (message.len() as u64).to_le_bytes();
        self.0.get_mut().write_all(&[&length, message].concat())
    }

    pub fn receive(&mut self) -> io::Result<Vec<u8>> {
        let mut length = [0; 8];
        self.0.read_exact(&mut length)?;
        let (length, mut message) = (u64::from_le_bytes(length), Vec::new());
        let received = self.0.by_ref().take(length).read_to_end(&mut message)?;
        if received as u64 == length {
            Ok(message)
        } else {
            Err(io::ErrorKind::UnexpectedEof.into())
        }
    }
}
